#version 300 es

precision highp float;
precision highp int;
uniform vec4 m_Color;
in float height;
layout(location = 0) out vec4 outFragColor;

void main() {
    float shade = height;
    shade = fract(height * float(4));
    outFragColor = vec4(m_Color.rgb * shade, m_Color.a);
}
