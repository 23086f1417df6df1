# The installed package, moved elsewhere, serves the example project.
source "$(dirname "$0")/common.sh"
needs cmake ninja make c++ groff

exits 0 cmake --install "$build_folder" --prefix "$work/installed"
mv installed moved
PATH=$work/moved/bin:$PATH
exits 1 grep -rlF "$checkout" moved/share/cmake
cp -r moved/share/doc/shaderbake/example game

exits 0 cmake -S game -B game/build -G Ninja -DCMAKE_PREFIX_PATH="$work/moved" -DCMAKE_CXX_STANDARD=17 \
    -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Wshadow -Wpedantic -Werror -fno-exceptions -fno-rtti'
exits 0 ninja -C game/build
exits 0 game/build/game game/build/shaders.sba
said 0.25
exits 0 ninja -C game/build
said 'no work to do'

# A nested import is followed. The structs have not changed, so the game is not compiled again.
echo '#define WAVE_DEPTH 0.75' >game/materials/Lib/Constants.glsllib
exits 0 ninja -C game/build
said Baked
never_said Building
exits 0 game/build/game game/build/shaders.sba
said 0.75
exits 0 ninja -C game/build
said 'no work to do'

# A new material is noticed, and the structs for awkward uniforms compile, which asserts their offsets.
classic_pack game/materials
cat >game/materials/m.frag <<'END'
uniform vec3 m_Axis; uniform float delete; uniform mat3 m_Turn; uniform bool m_On; uniform float m_Weights[3];
uniform mat2 m_Pairs[2]; uniform ivec2 Material; uniform vec3 g_Sun;
void main() {
    gl_FragColor = vec4(m_Turn * m_Axis + g_Sun, m_On ? delete : m_Weights[2] * m_Pairs[1][1].y * float(Material.x));
}
END
exits 0 ninja -C game/build game_shaders
exits 0 c++ -std=c++17 -fsyntax-only -include game/build/generated/shader_blocks.h -x c++ - <<'END'
shaders::M::Material block;
static_assert(sizeof block.m_Turn == 48 && sizeof block.m_Weights == 48 && sizeof block.m_Pairs == 64);
static_assert(sizeof block.m_Axis == 12 && sizeof block.m_On == 4 && sizeof(shaders::M::World) == 16);
END

# So do those of an author's own blocks. The C header is C, and reads the same archive.
cat >blocks.comp <<'END'
#version 450
#extension GL_EXT_scalar_block_layout : require
layout(local_size_x = 8) in;
struct Light { vec3 color; mat3 turn; float cones[2]; };
layout(binding = 0) uniform Scene { Light lights[2]; bool new; } scene;
struct Mass { double total; float share; };
layout(binding = 1, scalar) buffer Points { Mass mass; uint count; vec3 points[]; };
layout(push_constant) uniform Step { layout(offset = 8) float seconds; };
layout(constant_id = 3) const int rounds = 5;
void main() { points[count] = scene.lights[rounds % 2].color * seconds; }
END
exits 0 shaderbake build blocks.comp --header blocks.h --archive blocks.sba
exits 0 c++ -std=c++17 -fsyntax-only -include blocks.h -x c++ - <<'END'
using namespace shaders::blocks;
static_assert(sizeof(Scene) == 208 && sizeof(Scene::lights[0]) == 96 && offsetof(Step, seconds) == 8);
static_assert(Constants().rounds == 5 && workGroupSize[0] == 8 && offsetof(Points, count) == 12);
END
exits 0 cc -std=c99 -Wall -Wextra -Wconversion -Wpedantic -Werror -I moved/include -o reader -x c - <<'END'
#define SHADERBAKE_RUNTIME_IMPLEMENTATION
#include <shaderbake_runtime_c.h>
int main(void) {
    shaderbake_archive archive;
    shaderbake_permutation found;
    if (shaderbake_open(&archive, "blocks.sba") ||
        shaderbake_find(shaderbake_find_program(&archive, "blocks", NULL, NULL), NULL, 0, &found))
        return 1;
    printf("stride %u\n", shaderbake_find_resource(found.stages[SHADERBAKE_COMPUTE], "Points")->members.items[4].array_stride);
    shaderbake_close(&archive);
}
END
exits 0 ./reader
said 'stride 12'

# The same under Make, with the build folder inside the pack, an awkward folder name, and an import that goes away.
cp -r "$example/materials" 'pack (1)'
cat >'pack (1)/CMakeLists.txt' <<'END'
cmake_minimum_required(VERSION 3.22)
project(pack NONE)
find_package(shaderbake REQUIRED)
shaderbake_add_materials(shaders . TARGETS glsl DEFINES Ripples)
END
exits 0 cmake -S 'pack (1)' -B 'pack (1)/build' -G 'Unix Makefiles' -DCMAKE_PREFIX_PATH="$work/moved"
bakes_once() {
    exits 0 make -C 'pack (1)/build'
    said "$1"
    exits 0 make -C 'pack (1)/build'
    never_said Baked
}
bakes_once '1 permutation'
echo 'float wave(float phase) { return phase; }' >'pack (1)/Lib/Waves.glsllib'
bakes_once '1 compiled'
rm 'pack (1)/Lib/Constants.glsllib'
exits 0 make -C 'pack (1)/build'

exits 0 groff -man -ww -Tascii -P-cbou moved/share/man/man1/shaderbake.1
said '--remote-read-only'
never_said 'warning:'
source moved/share/bash-completion/completions/shaderbake.bash
completes() {
    local COMP_WORDS=(shaderbake "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY
    _shaderbake || true
    [[ ${COMPREPLY[*]} == "$1" ]]
}
completes merge me
completes --watch build --wa
completes 'stats verify prune' cache ''
completes 'spirv msl hlsl glsl dxbc dxil wgsl' build -t ''
completes 'all used default cover' check --permutations ''
