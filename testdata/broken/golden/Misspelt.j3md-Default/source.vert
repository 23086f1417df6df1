#version 110
#define VERTEX_SHADER 1

void main() {
    gl_Position = vec4(0.0);
}
