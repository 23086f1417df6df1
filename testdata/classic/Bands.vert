uniform mat4 g_WorldViewProjectionMatrix;
attribute vec3 inPosition;
attribute vec2 inTexCoord;
varying float height;

void main() {
    height = inTexCoord.y;
    gl_Position = g_WorldViewProjectionMatrix * vec4(inPosition, 1.0);
}
