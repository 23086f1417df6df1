#version 150
#define VERTEX_SHADER 1

uniform mat4 g_WorldViewProjectionMatrix;
uniform mat3 g_NormalMatrix;
#if defined(SKY)
uniform vec3 g_CameraPosition;
uniform mat4 g_WorldMatrix;
#endif

in vec3 inPosition;
#if defined(COLORMAP)
in vec2 inTexCoord;
#endif
in vec3 inNormal;

#if defined(COLORMAP)
out vec2 Place_texCoord1;
#endif
out vec3 Normal_outVector3;
#if defined(SKY)
out vec3 Bounce_refVec;
#endif

void main() {
    vec4 Global_position = vec4(inPosition, 1.0);

    // Place (CommonVert)
    vec3 Place_modelPosition = Global_position.xyz;
    mat4 Place_worldViewProjectionMatrix = g_WorldViewProjectionMatrix;
#if defined(COLORMAP)
    Place_texCoord1 = inTexCoord;
#endif
    vec4 Place_projPosition;
    Place_projPosition = Place_worldViewProjectionMatrix * vec4(Place_modelPosition, 1.0);
    Global_position = Place_projPosition;

    // Normal (Mat3Vec3Mult)
    mat3 Normal_matrix3 = g_NormalMatrix;
    vec3 Normal_vector3 = inNormal;
    Normal_outVector3 = Normal_matrix3 * Normal_vector3;

#if defined(SKY)
    // Bounce (Reflect)
    vec3 Bounce_position = inPosition;
    vec3 Bounce_normal = inNormal;
    vec3 Bounce_camPosition = g_CameraPosition;
    mat4 Bounce_worldMatrix = g_WorldMatrix;
    vec3 Bounce_viewRay = (Bounce_worldMatrix * vec4(Bounce_position, 1.0)).xyz - Bounce_camPosition;
    vec3 Bounce_worldNormal = (Bounce_worldMatrix * vec4(Bounce_normal, 0.0)).xyz;
    Bounce_refVec = reflect(normalize(Bounce_viewRay), normalize(Bounce_worldNormal));
#endif

    gl_Position = Global_position;
}
