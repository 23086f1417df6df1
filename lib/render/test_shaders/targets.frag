#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 place;
layout(location = 2) out uvec4 words;
layout(location = 3) out ivec2 pairs[2];

void main() {
    place = vec4(uv, gl_FragCoord.y, dFdy(uv.y));
    words = uvec4(0xffffffffu, 0x80000001u, uvec2(gl_FragCoord.xy));
    pairs[0] = ivec2(-2147483647, 16777217);
    pairs[1] = ivec2(gl_FrontFacing, 7);
}
