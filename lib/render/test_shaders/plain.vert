#version 450
layout(binding = 0, std140) uniform World { mat4 g_WorldViewProjectionMatrix; };
layout(location = 0) in vec4 inPosition;
layout(location = 1) in vec2 inTexCoord;
layout(location = 0) out vec2 uv;

void main() {
    uv = inTexCoord;
    gl_Position = g_WorldViewProjectionMatrix * inPosition;
}
