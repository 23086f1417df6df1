#version 450
layout(binding = 1, std140) uniform Material {
    float f; int i; uint u; bool b; vec3 v; ivec2 iv; bvec2 bv; float fs[3]; mat3 m; mat2x3 ms[2];
};
layout(binding = 4, std140) uniform Own { vec4 own[100]; };
layout(binding = 5, std430) readonly buffer Storage { vec4 stored[]; };
layout(location = 0) out vec4 floats[5];
layout(location = 5) out ivec4 ints;
layout(location = 6) out uvec4 uints;

void main() {
    floats[0] = vec4(v, f);
    floats[1] = vec4(fs[0], fs[1], fs[2], own[99].x + stored[10].y);
    floats[2] = vec4(m * vec3(1, 10, 100), 0);
    floats[3] = vec4(ms[0] * vec2(1, 10), 0);
    floats[4] = vec4(ms[1] * vec2(1, 10), 0);
    ints = ivec4(i, iv, 0);
    uints = uvec4(u, b, bv);
}
