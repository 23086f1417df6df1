#!/usr/bin/env bash
# The installed library, moved elsewhere, serves the embedding example and shows nothing but its interface.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs cmake ninja c++ nm readelf

exits 0 cmake --install "$build_folder" --prefix "$work/installed"
mv installed moved
cp -r moved/share/doc/shaderbake/embedding-example editor
library=$(find moved -name libshaderbake.so)

exits 0 nm --dynamic --defined-only --demangle "$library"
said 'shaderbake::api::Baker::build('
cp .log symbols
exits 1 grep -v ' T shaderbake::api::' symbols
exits 0 readelf --dynamic --dyn-syms --wide moved/bin/shaderbake
never_said shaderbake3api
never_said libshaderbake

# Imported headers count as the system's unless CMake is told otherwise, which would hide their warnings.
exits 0 cmake -S editor -B editor/build -G Ninja -DCMAKE_PREFIX_PATH="$work/moved" -DCMAKE_CXX_STANDARD=17 \
    -DCMAKE_NO_SYSTEM_FROM_IMPORTED=ON -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Wshadow -Wpedantic -Werror'
exits 0 ninja -C editor/build

baked_and_edited() {
    said 'compiled 3 of 3 stages'
    said '0.25f'
    said "Glow.frag:5:21: error: undeclared identifier 'strength'"
    said 'compiled 1 of 3 stages'
    said '0.75f'
}
mkdir empty
(cd empty && exits 0 ../editor/build/editor)
baked_and_edited
rmdir empty
exits 0 ninja -C editor/build run_with_workers
baked_and_edited
exits 1 editor/build/editor "$work/no-such-program"
said no-such-program

# A project for a platform with no shared libraries still gets the executable, and no warning.
mkdir console
cat >console/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.22)
project(console NONE)
find_package(shaderbake REQUIRED)
find_package(shaderbake REQUIRED)
if(TARGET shaderbake::library)
    message(STATUS "It has the library")
endif()
add_custom_target(version ALL COMMAND shaderbake::shaderbake --version DEPENDS shaderbake::shaderbake)
END
exits 0 cmake -S console -B console/native -G Ninja -Werror=dev -DCMAKE_PREFIX_PATH="$work/moved"
said 'It has the library'
exits 0 cmake -S console -B console/cross -G Ninja -Werror=dev -DCMAKE_SYSTEM_NAME=Generic \
    -Dshaderbake_DIR="$work/moved/share/cmake/shaderbake"
never_said 'It has the library'
exits 0 ninja -C console/cross
said glslang
