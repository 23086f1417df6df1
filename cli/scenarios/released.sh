#!/usr/bin/env bash
# What each release wrote still opens and passes, and a game built with its runtime header reads today's archives.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs python3

# reads HEADER-VERSION ARCHIVE CACHE-DIRECTORY
reads() {
    exits 0 python3 "$checkout/cli/scenarios/compare_archive.py" "$build_folder/tests/archive_reader-$1" "$2" "$3"
}
bake_archive() { exits 0 shaderbake build "$2" -t spirv,msl,hlsl,glsl -o "$1.cache" --archive "$1.sba" "${@:3}"; }

mkdir -p compute/shaders
cat >compute/shaders/composite.csh <<'END'
#version 430
layout(local_size_x = 8, local_size_y = 4) in;
layout(std430, binding = 0) buffer Samples { float values[]; };
void main() { values[gl_GlobalInvocationID.x] = float(values.length()); }
END
printf '%s\n' 'iris.features.required = SSBO' 'bufferObject.0 = 1024' >compute/shaders/shaders.properties
bake_archive compute compute --glsl-version 430
grep -q '"stage": "compute"' compute.cache/manifest.json
grep -q '"kind": "storageBuffer"' compute.cache/manifest.json
bake_archive demo "$checkout/testdata/demo" --permutations cover

for release in "$checkout"/testdata/released/*/; do
    version=$(basename "$release")
    cp -r "$release" "$work/$version"
    cd "$work/$version"
    exits 0 sha256sum --check --quiet SHA256SUMS

    exits 0 shaderbake cache verify cache
    exits 0 shaderbake cache verify shaders.sba
    exits 0 shaderbake cache prune cache --dry-run
    said 'Would remove 0 '
    reads today shaders.sba cache
    said '4 permutations agree'
    reads "$version" shaders.sba cache

    exits 1 shaderbake check broken
    exits 0 shaderbake check broken --baseline baseline.json
    said '3 known faults in the baseline'
    never_said 'no longer seen'

    exits 0 shaderbake test pack -t spirv,msl,hlsl,glsl
    skipped_pictures=$(grep -F 'Pictures were skipped' "$work/.log" || true)

    # Into the release's own cache directory, as after an upgrade.
    mv cache pack.cache
    bake_archive pack pack
    exits 0 shaderbake cache verify pack.cache
    for baked in pack ../demo ../compute; do
        reads "$version" "$baked.sba" "$baked.cache"
        reads today "$baked.sba" "$baked.cache"
    done
done
[[ -z $skipped_pictures ]] || skip "all else passed. $skipped_pictures"
