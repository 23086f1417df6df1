precision mediump float;

in vec4 new;
in mat2x3 tall;
uniform int m_Count;
uniform sampler2D m_Map;
out vec4 color;

struct Lamp {
    float power;
    vec3 tint;
    vec2 cone;
};
layout(std140) uniform Rig {
    Lamp lamps[2];
};

float frac(float x) {
    return x + 0.25;
}

vec4 keepOrDiscard(vec4 value) {
    if (value.a > 0.0)
        return value;
    discard;
}

void fillSome(out vec4 value) {
    value.xy = new.xy;
}

void main() {
    color = new + tall[m_Count].xyzz;
#if CASE == 1
    color.r = frac(new.x) + fract(new.y);
#elif CASE == 2
    for (float x = new.x; x < 1.0; x += 0.1)
        color += texture(m_Map, vec2(x));
    if (new.y > 0.0)
        for (int i = 0; i < m_Count; ++i)
            color += texture(m_Map, color.xy);
#elif CASE == 3
    mat3 turn = mat3(new.x);
    turn[m_Count][m_Count] = new.y;
    color[m_Count] = (turn * new.xyz).x;
#elif CASE == 4
    vec4 part;
    float sum;
    fillSome(part);
    for (int i = 0; i < 4; ++i)
        sum += new.x;
    color = keepOrDiscard(part * sum);
#elif CASE == 5
    for (int i = 0; i < m_Count; ++i) {
        switch (i) {
        case 0:
            continue;
        case 1:
            color.g = 0.5;
            break;
        }
        color.r += 0.25;
    }
#elif CASE == 6
    color = asinh(color) + acosh(new) + atanh(new);
#else
    color = vec4(lamps[m_Count].tint * lamps[0].power, lamps[1].cone.y);
#endif
}
