#version 450
layout(location = 0) in vec4 inPosition;
layout(location = 1) in ivec2 inPair;
layout(location = 2) in uint inWord;
layout(location = 3) in mat4 inMatrix;
layout(location = 9) in vec4 inColor;
layout(location = 0) flat out vec4 seen[3];

void main() {
    seen[0] = vec4(inPair, inWord >> 16, inWord & 0xffffu);
    seen[1] = inMatrix * vec4(1, 10, 100, 1000);
    seen[2] = inColor;
    gl_Position = inPosition;
}
