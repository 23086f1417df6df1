in vec4 inPosition;
in mat4 inInstanceData;
uniform int m_Count;
out vec4 new;
out mat2x3 tall;

void main() {
    new = inInstanceData[m_Count];
    tall = mat2x3(inPosition.xyz, inPosition.yzw);
    gl_Position = inInstanceData * inPosition;
}
