# build --watch follows edits, new files and repairs, and always leaves what a fresh build would.
source "$(dirname "$0")/common.sh"

classic_pack pack
cd pack
# The outputs and the log are inside the pack, where they must not set off another build.
shaderbake build --watch -t glsl -o out --archive a.sba >watch.log 2>&1 &
rounds=0
has_run() { (($(grep -cE '^(Baked|Failed|shaderbake: error)' watch.log) >= rounds)); }
next_round() {
    ((++rounds))
    eventually has_run
    grep -E '^(Baked|Failed|shaderbake: error)' watch.log | sed -n "$rounds,\$p" >"$work/.log"
    said "$1"
    [[ $(wc -l <"$work/.log") == 1 ]]
}
save() { echo "$2" >"$work/saved" && mv "$work/saved" "$1"; }
matches_fresh_build() {
    exits 0 shaderbake build -t glsl -o "$work/fresh" --archive "$work/fresh.sba"
    cmp out/manifest.json "$work/fresh/manifest.json"
    cmp a.sba "$work/fresh.sba"
}

next_round '9 compiled'
save shade.glsllib 'const float shade = 0.25;'
next_round '8 compiled, 1 cached'
matches_fresh_build

cp -r "$example/materials" "$work/water"
mv "$work/water" .
next_round '2 programs, 10 permutations into out: 12 distinct stages, 3 compiled'
save water/Lib/Constants.glsllib '#define WAVE_DEPTH 0.75'
next_round '2 compiled, 10 cached'
matches_fresh_build

save shade.glsllib 'const float shade = ;'
next_round Failed
cmp out/manifest.json "$work/fresh/manifest.json"
save shade.glsllib '#import "later.glsllib"'
next_round Failed
save later.glsllib 'const float shade = 0.75;'
next_round '8 compiled'

# A program that has not changed is still restored if its objects go.
rm -r out
save later.glsllib 'const float shade = 0.125;'
next_round '12 compiled'
matches_fresh_build

save shaderbake.json '{"only": ["Nothing"]}'
next_round "no program matches 'Nothing'"
rm shaderbake.json
next_round '0 compiled'
