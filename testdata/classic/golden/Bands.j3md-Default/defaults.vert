#version 300 es

precision highp float;
precision highp int;
uniform mat4 g_WorldViewProjectionMatrix;
layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec2 inTexCoord;
out float height;

void main() {
    height = inTexCoord.y;
    gl_Position = g_WorldViewProjectionMatrix * vec4(inPosition, 1.0);
}
