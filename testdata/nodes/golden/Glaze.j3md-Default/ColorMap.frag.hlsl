Texture2D<float4> m_ColorMap : register(t0);
SamplerState _m_ColorMap_sampler : register(s0);

static float4 Global_color;
static float2 Place_texCoord1;
static float3 Normal_outVector3;

struct SPIRV_Cross_Input
{
    float2 Place_texCoord1 : TEXCOORD0;
    float3 Normal_outVector3 : TEXCOORD1;
};

struct SPIRV_Cross_Output
{
    float4 Global_color : SV_Target0;
};

void frag_main()
{
    Global_color = 1.0f.xxxx;
    float4 _26 = m_ColorMap.Sample(_m_ColorMap_sampler, Place_texCoord1);
    Global_color = lerp(_26 * 0.300000011920928955078125f, min(_26 * 4.0f, 1.0f.xxxx), normalize(Normal_outVector3).z.xxxx);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    Place_texCoord1 = stage_input.Place_texCoord1;
    Normal_outVector3 = stage_input.Normal_outVector3;
    frag_main();
    SPIRV_Cross_Output stage_output;
    stage_output.Global_color = Global_color;
    return stage_output;
}
