#version 450
layout(location = 0) flat in vec4 seen[3];
layout(location = 0) out vec4 shown[3];

void main() {
    shown = seen;
}
