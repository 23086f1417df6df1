#!/usr/bin/env bash
# The installed example engine draws the demo as `render` does, and follows `build --watch`.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs cmake ninja c++ pkg-config python3
pkg-config --exists glfw3 || skip 'GLFW is not installed'
cp -r "$checkout/testdata/demo" demo
copper=(MatDefs/Copper.j3md --signature forward)
shaderbake render demo/"${copper[0]}" "${copper[@]:1}" -D Rim --size 256 -o rendered.png --validate ||
    { (($? == 3)) && skip 'cannot draw'; }

exits 0 cmake --install "$build_folder" --prefix "$work/installed"
exits 0 cmake -S installed/share/doc/shaderbake/engine-example -B engine -G Ninja -DCMAKE_PREFIX_PATH="$work/installed" \
    -DCMAKE_CXX_FLAGS='-Wall -Wextra -Wconversion -Werror'
exits 0 ninja -C engine
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation
has_drawn() { [[ $(grep -c '^Drew ' "$1") == "$2" ]]; }

exits 0 shaderbake build demo -t spirv --only '*@forward' -D Rim --permutations default --archive demo.sba
engine/engine demo.sba "${copper[@]}" Rim --picture copper.ppm >copper.log 2>&1 &
eventually has_drawn copper.log 1
exits 0 python3 "$checkout/cli/scenarios/compare_spheres.py" copper.ppm rendered.png
exits 1 engine/engine demo.sba "${copper[@]}" Glow --picture copper.ppm
said "has no parameter 'Glow'"

# The starter has two sets, push constants and a texture.
exits 0 shaderbake init --plain starter
shaderbake build starter --watch -t spirv --archive starter.sba >watch.log 2>&1 &
eventually test -f starter.sba
engine/engine starter.sba shaders/mesh TEXTURED --picture mesh.ppm >mesh.log 2>&1 &
middle_is() { [[ $(tail -c $((3 * (512 * 256 - 256))) mesh.ppm | od -An -tu1 -N3 | xargs) =~ ^$1$ ]]; }
eventually has_drawn mesh.log 1
middle_is '2[0-9][0-9] 1[0-9][0-9] 4[0-9]'
sed -i 's/light \* vec3(1.0, 0.6, 0.2)/0.0, 0.0, 1.0/' starter/shaders/mesh.frag
eventually has_drawn mesh.log 2
middle_is '0 0 255'
exits 1 grep -v '^Drew ' copper.log mesh.log
