#version 450
layout(binding = 2) uniform sampler2D plane;
layout(binding = 3) uniform sampler1D line;
layout(binding = 4) uniform sampler3D volume;
layout(binding = 5) uniform sampler2DArray layers;
layout(binding = 6) uniform samplerCube cube;
layout(binding = 7) uniform sampler2DShadow shadow;
layout(binding = 8) uniform usampler2D words;
layout(binding = 9) uniform sampler2D several[3];
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 seen[4];
layout(location = 4) out uvec4 word;

void main() {
    seen[0] = texture(plane, uv);
    seen[1] = vec4(texture(line, 0.75).r, texture(volume, vec3(0.5, 0.5, 0.625)).r, texture(layers, vec3(uv, 1)).r,
                   texture(cube, vec3(0, -1, 0)).r);
    seen[2] = vec4(texture(shadow, vec3(uv, 0.25)), texture(shadow, vec3(uv, 0.75)), texture(plane, vec2(1.25)).r, 0);
    seen[3] = vec4(texture(several[0], uv).r, texture(several[1], uv).r, texture(several[2], uv).r, 0);
    word = texture(words, uv);
}
