#version 150
#define FRAGMENT_SHADER 1

#if defined(COLORMAP)
uniform sampler2D m_ColorMap;
#endif
#if !defined(COLORMAP)
uniform vec4 m_Color;
#endif
#if defined(SKY)
uniform samplerCube m_Sky;
#endif

#if defined(COLORMAP)
in vec2 Place_texCoord1;
#endif
in vec3 Normal_outVector3;
#if defined(SKY)
in vec3 Bounce_refVec;
#endif

out vec4 Global_color;

void main() {
    Global_color = vec4(1.0);

#if defined(COLORMAP)
    // Pattern (TextureFetch)
    vec2 Pattern_texCoord = Place_texCoord1;
    vec4 Pattern_outColor;
    Pattern_outColor = texture2D(m_ColorMap, Pattern_texCoord);
#endif

    // Light (FakeLighting)
    vec4 Light_inColor;
#if !defined(COLORMAP)
    Light_inColor = m_Color;
#endif
#if defined(COLORMAP)
    Light_inColor = Pattern_outColor;
#endif
    vec3 Light_normal = Normal_outVector3;
    vec4 Light_outColor;
    float Light_facing = normalize(Light_normal).z;
    Light_outColor = mix(0.3 * Light_inColor, min(4.0 * Light_inColor, 1.0), Light_facing);
    Global_color = Light_outColor;

#if defined(SKY)
    // Mirror (EnvMapping)
    vec3 Mirror_refVec = Bounce_refVec;
    vec4 Mirror_color;
    Mirror_color = textureCubeLod(m_Sky, Mirror_refVec, 0.0);
#endif

#if defined(SKY)
    // Coat (ColorMix)
    vec4 Coat_color1 = Global_color;
    vec4 Coat_color2 = Mirror_color;
    float Coat_factor = 0.5;
    vec4 Coat_outColor;
    Coat_outColor = mix(Coat_color1, Coat_color2, Coat_factor);
    Global_color = Coat_outColor;
#endif
}
