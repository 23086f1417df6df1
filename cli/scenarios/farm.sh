# Shards under GNU parallel merge into a single build's bytes, and the cache commands look after the result.
source "$(dirname "$0")/common.sh"
needs parallel
export PARALLEL_HOME=$work

classic_pack pack
cp -r "$example/materials" pack/water
flags=(-t spirv,msl,glsl -j1)
exits 0 shaderbake build pack "${flags[@]}" -o single --archive single.sba --header single.h
said '24 distinct stages'

exits 0 parallel --will-cite shaderbake build pack "${flags[@]}" --shard {}/4 -o shard-{} ::: 1 2 3 4
[[ $(grep -c '6 distinct stages, 6 compiled' .log) == 4 ]]
mv pack away
exits 0 shaderbake merge shard-3 shard-1 shard-4 shard-2 -o merged --archive merged.sba --header merged.h
mv away pack
diff -r single merged
cmp single.sba merged.sba
cmp single.h merged.h

# More shards than stages leaves some with nothing to do.
few=(pack --only M.j3md --permutations default -t glsl)
exits 0 shaderbake build "${few[@]}" -o few
for i in 1 2 3; do exits 0 shaderbake build "${few[@]}" --shard $i/3 -o few-$i; done
exits 0 shaderbake merge few-? -o few-merged
diff -r few few-merged

# A build with warnings must not be taken for up to date afterwards, merged or not.
classic_pack warns
echo 'varying vec4 unset; void main() { gl_Position = vec4(0.0); }' >warns/m.vert
echo 'varying vec4 unset; void main() { gl_FragColor = unset; }' >warns/m.frag
exits 0 shaderbake build warns -t glsl -o warns-single
said '1 warning'
for i in 1 2; do exits 0 shaderbake build warns -t glsl --shard $i/2 -o warns-$i; done
exits 0 shaderbake merge warns-? -o warns-merged
diff -r warns-single warns-merged

refuses() {
    exits 1 shaderbake merge "${@:2}" -o refused
    said "$1"
    [[ ! -e refused ]]
}
refuses 'shards 2/4, 4/4 are missing' shard-1 shard-3
refuses 'are both shard 1/4' shard-? shard-1
refuses 'they are shards 1/4 and 2/3' shard-1 few-2
refuses "'single' holds no shard" shard-? single
exits 0 shaderbake build "${few[@]}" --shard 3/3 -o few-3 --glsl-version 120
refuses 'option glslVersion is 330 in one and 120 in the other' few-?
echo '// edited' >>pack/shade.glsllib
exits 0 shaderbake build "${few[@]}" --shard 3/3 -o few-3
refuses 'file shade.glsllib differs' few-?
echo '#error broken' >>pack/shade.glsllib
exits 1 shaderbake build "${few[@]}" --shard 3/3 -o few-3
refuses "'few-3' holds no shard" few-?
classic_pack pack
objects=(shard-2/objects/*)
echo >>"${objects[0]}"
refuses "'shard-2' has 1 object missing or damaged" shard-?
echo >>shard-3/shard
refuses "'shard-3/shard': it is damaged" shard-?
sed -i '1s/1/2/' shard-4/shard
refuses 'it has version 2' shard-?
for wrong in 0/4 5/4 1 a/b; do exits 2 shaderbake build pack --shard $wrong; done

# Pruning takes a directory with a past back to a fresh build's bytes, and leaves what is not ours.
exits 0 shaderbake build pack "${flags[@]}" -o single
said '0 compiled'
exits 0 shaderbake build pack --only M.j3md -t glsl --glsl-version 120 -o merged
exits 0 shaderbake build pack "${flags[@]}" -o merged
for folder in single merged; do
    echo mine | tee $folder/notes.txt $folder/objects/notes.spv >"$folder/objects/$(printf 'a%.0s' {1..64}).spv"
done
exits 0 shaderbake cache stats merged
said '2 programs, 10 permutations, 24 distinct stages'
said 'unused    9 objects'
said 'not ours  2 files'
exits 0 shaderbake cache prune merged --older-than 1
said 'Removed 0 objects'
exits 0 shaderbake cache prune merged --dry-run
exits 0 shaderbake cache prune -o merged
said 'Removed 9 objects'
diff -r single merged
exits 0 shaderbake cache prune shard-1
said 'Removed 0 objects'
exits 2 shaderbake cache prune pack

exits 0 shaderbake cache verify merged
exits 0 shaderbake cache verify merged.sba
exits 1 shaderbake cache verify merged.h
objects=(merged/objects/*.metal)
echo >>"${objects[0]}"
rm "${objects[1]}"
exits 1 shaderbake cache verify merged
said "'${objects[0]}' is damaged"
said "'${objects[1]}' is missing"
truncate -s 300 merged/manifest.json
exits 3 shaderbake cache prune merged
exits 0 shaderbake build pack "${flags[@]}" -o merged
diff -r single merged
