#!/usr/bin/env bash
# shaderbake_add_materials bakes exactly when it has to: cmake_function.sh EXECUTABLE BUILD-FOLDER make|ninja
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs cmake "$3"
declare -A generators=([make]='Unix Makefiles' [ninja]=Ninja)

assets='game/art #1 [x]/a:b'
classic_pack "$assets"
cat >game/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.22)
project(game NONE)
add_executable(shaderbake::shaderbake IMPORTED)
set_target_properties(shaderbake::shaderbake PROPERTIES IMPORTED_LOCATION "$executable")
add_library(shaderbake::runtime INTERFACE IMPORTED)
include("$checkout/cli/package/shaderbake-functions.cmake")
shaderbake_add_materials(shaders "${assets#game/}" TARGETS glsl HEADER generated/blocks.h)
END
exits 0 cmake -S game -B build -G "${generators[$3]}"

bakes_once() {
    exits 0 cmake --build build
    said "$1"
    exits 0 cmake --build build
    never_said Baked
}
bakes_once '1 program, 8 permutations'

for result in shaders.sba generated/blocks.h shaders.shaderbake/manifest.json; do
    rm "build/$result"
    bakes_once '0 compiled'
    [[ -s build/$result ]]
done

for name in N 'C#' 'cost$' 'x:y' '50% = half' "it's"; do
    cp "$assets/M.j3md" "$assets/$name.j3md"
    bakes_once '2 programs'
    echo >>"$assets/$name.j3md"
    bakes_once '2 programs'
    rm "$assets/$name.j3md"
    bakes_once '1 program,'
done

# A project file counts from the moment that it appears, however old it is.
for folder in game "${assets%/*}"; do
    echo '{"permutations": "default"}' >project.json
    touch -d '-1 hour' project.json
    mv project.json "$folder/shaderbake.json"
    bakes_once '1 permutation '
    rm "$folder/shaderbake.json"
    bakes_once '8 permutations'
done

touch game/unrelated.txt
exits 0 cmake --build build
never_said Baked

# A bake that failed is tried again until it passes.
mv "$assets/m.frag" m.frag
for _ in 1 2; do
    ! cmake --build build >.log 2>&1 || false
    said Failed
done
mv m.frag "$assets"
bakes_once '8 permutations'
