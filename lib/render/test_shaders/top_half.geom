#version 450
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) out vec2 uv;

void main() {
    for (int corner = 0; corner < 3; ++corner) {
        uv = vec2(0);
        gl_Position = gl_in[corner].gl_Position * vec4(1, 0.5, 1, 1) + vec4(0, 0.5, 0, 0);
        EmitVertex();
    }
}
