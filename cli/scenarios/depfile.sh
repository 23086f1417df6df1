# Make and Ninja read the depfile as it is meant, whatever the files are called.
source "$(dirname "$0")/common.sh"
needs make ninja python3

prepare() {
    cd "$(mktemp -d "$work/case.XXXXXX")"
    classic_pack 'my pack' "$1"
    local command="shaderbake build 'my pack' -t glsl --permutations default"
    printf '%s\n' 'make.sba:' $'\t'"$command --archive \$@ --depfile make.d" '-include make.d' >Makefile
    printf '%s\n' 'rule bake' "  command = $command --archive \$out --depfile ninja.d" '  depfile = ninja.d' \
        '  deps = gcc' '  restat = 1' 'build ninja.sba: bake' >build.ninja
    exits 0 make
    exits 0 ninja
}

for name in 'a b.glsllib' 'c#$d.glsllib' '$(shell touch owned).glsllib' 'e:f [2] 50%.glsllib' 'X!=touch owned' 'ü.glsllib'; do
    prepare "$name"
    exits 0 make --question
    exits 0 ninja
    said 'no work to do'
    touch -d '+1 minute' "my pack/$name"
    exits 1 make --question
    exits 0 ninja
    said Baked
    [[ ! -e owned ]]
done

# A name that Make cannot be told costs a warning and a run each time, and nothing worse.
prepare 'a;touch owned;.glsllib'
said 'a depfile cannot spell'
exits 0 make
said Baked
[[ ! -e owned ]]

# An import that is no longer there does not stop Make.
prepare old.glsllib
rm 'my pack/old.glsllib'
classic_pack 'my pack' new.glsllib
touch -d '+1 minute' 'my pack/m.frag'
exits 0 make
grep -q new.glsllib make.d

# The project file and an archive are inputs too.
echo '{}' >'my pack/shaderbake.json'
python3 -m zipfile -c lib.jar Makefile
exits 0 shaderbake build 'my pack' -t glsl -I lib.jar -o out --depfile all.d
diff <(sed '/\\$/!q' all.d) - <<'END'
out/manifest.json: \
  lib.jar \
  my\ pack/M.j3md \
  my\ pack/m.frag \
  my\ pack/m.vert \
  my\ pack/new.glsllib \
  my\ pack/shaderbake.json
END

mv 'my pack/M.j3md' $'my pack/M\nall: owned.j3md'
exits 2 shaderbake build 'my pack' -t glsl --depfile all.d
said 'line break'
