#version 450
layout(binding = 1, std140) uniform Material { vec4 m_Color; float m_Edge; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
    if (uv.x > m_Edge)
        discard;
    colour = m_Color;
}
