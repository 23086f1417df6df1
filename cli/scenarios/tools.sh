#!/usr/bin/env bash
# The targets that need the user's fxc, dxc or naga. A script stands in for each: scripts/judge has the real ones.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs spirv-val spirv-dis

mkdir 'my tools'
cat >'my tools/copy' <<'END'
#!/usr/bin/env bash
[[ $1 == --version || $1 == '-?' ]] && echo "copy ${COPY_VERSION-1}" && exit
echo "$*" >>"$CALLS"
[[ -v COPY_REFUSES ]] && printf 'banner\nstage.hlsl(3,1): error X1234: no\n   ^\n' >&2 && exit 1
if [[ $1 == stage.spv ]]; then
    spirv-val --target-env vulkan1.1 "$1" && spirv-dis "$1" -o "$2"
else
    cp "${@: -1}" "${@: -2:1}"
fi
END
chmod +x 'my tools/copy'
copy="$work/my tools/copy"
export CALLS=$work/calls
called() { [[ $(grep -cF -- "$2" "$CALLS") == "$1" ]]; }

classic_pack pack
SHADERBAKE_DXC=no-such-dxc exits 3 shaderbake build pack -t dxil
said "-t dxil needs dxc, and 'no-such-dxc' was not found: it comes with the Vulkan SDK"

# Once for each distinct stage, and again only when the tool is another.
exits 0 shaderbake build pack -t dxbc,dxil --fxc "$copy" --dxc "'$copy'"
called 1 '-T vs_5_0'
called 8 '-T ps_5_0'
called 8 '-T ps_6_0'
called 18 '-E main'
SHADERBAKE_FXC=$copy SHADERBAKE_DXC=$copy exits 0 shaderbake build pack -t dxbc,dxil
said '0 compiled'
called 18 '-E main'
COPY_VERSION=2 exits 0 shaderbake build pack -t dxbc,dxil --fxc "$copy" --dxc "$copy"
said '9 compiled'
exits 0 shaderbake emit pack/M.j3md -t dxbc --fxc "$copy"
said SV_Target0

# A refusal is a diagnostic, and is not remembered.
COPY_REFUSES='' exits 1 shaderbake build pack -t dxbc -o refused --fxc "$copy"
said 'error: fxc fails on the fragment stage: stage.hlsl(3,1): error X1234: no [tool-refuses]'
exits 0 shaderbake build pack -t dxbc -o refused --fxc "$copy"

# A pack cannot choose what is run.
echo "{\"targets\": [\"dxbc\"], \"fxc\": \"$copy\"}" >pack/shaderbake.json
exits 1 shaderbake build pack --fxc true
said "unknown key"
rm pack/shaderbake.json

# naga gets a valid module without what it cannot read.
cat >a.frag <<'END'
#version 450
#extension GL_EXT_debug_printf : require
layout(constant_id = 0) const int mode = 1;
struct Lamp { mat2 aim; };
layout(binding = 0) readonly buffer Lights { vec4 power; Lamp lamps[]; } lights;
struct Turn { mat2 by; };
layout(set = 1, binding = 2) uniform sampler2D map;
layout(push_constant) uniform Step { float weights[3]; Turn turn; };
layout(location = 0) in mat2 basis;
layout(location = 0) out vec4 color;
vec4 look(sampler2D where, vec2 at) { return texture(where, at); }
void main() {
    float whole;
    color = look(map, turn.by * outerProduct(basis[0], basis[1])[1]) * modf(weights[2], whole) * normalize(whole) + float(isnan(gl_PointCoord.x));
    color *= mode == 2 ? lights.power * lights.lamps[1].aim[0].x : vec4(1);
    debugPrintfEXT("%f", whole);
}
END
for level in 0 1; do
    exits 0 shaderbake emit a.frag -t wgsl --bindings webgpu -O $level --naga "$copy"
    said 'diagnostic(off, derivative_uniformity);'
    said '%map Binding 2'
    said '%mapSampler DescriptorSet 1'
    said '%mapSampler Binding 102'
    said 'OpDecorate %_ Binding 1'
    said 'OpExtInst %v2float %1 Normalize'
    said 'OpDecorate %lights NonWritable'
    never_said OpOuterProduct
    never_said 'MatrixStride 16'
    said '%Lamp 0 MatrixStride 8'
    never_said DebugPrintf
    never_said PushConstant
    never_said Modf
    never_said OpIsNan
    never_said 'BuiltIn PointCoord'
    never_said '_ptr_Input_mat2v2float Input'
done
never_said OpSpecConstantOp
sed -i 's/sampler2D map;/sampler2D map[2];/; s/look(map,/look(map[1],/' a.frag
exits 1 shaderbake emit a.frag -t wgsl --bindings webgpu -O 0 --naga "$copy"
said 'a.frag:14:'
said 'WGSL cannot express an array of textures or samplers'
