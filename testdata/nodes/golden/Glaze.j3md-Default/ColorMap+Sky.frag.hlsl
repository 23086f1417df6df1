Texture2D<float4> m_ColorMap : register(t0);
SamplerState _m_ColorMap_sampler : register(s0);
TextureCube<float4> m_Sky : register(t1);
SamplerState _m_Sky_sampler : register(s1);

static float4 Global_color;
static float2 Place_texCoord1;
static float3 Normal_outVector3;
static float3 Bounce_refVec;

struct SPIRV_Cross_Input
{
    float2 Place_texCoord1 : TEXCOORD0;
    float3 Normal_outVector3 : TEXCOORD1;
    float3 Bounce_refVec : TEXCOORD2;
};

struct SPIRV_Cross_Output
{
    float4 Global_color : SV_Target0;
};

void frag_main()
{
    Global_color = 1.0f.xxxx;
    float4 _34 = m_ColorMap.Sample(_m_ColorMap_sampler, Place_texCoord1);
    Global_color = lerp(_34 * 0.300000011920928955078125f, min(_34 * 4.0f, 1.0f.xxxx), normalize(Normal_outVector3).z.xxxx);
    Global_color = lerp(Global_color, m_Sky.SampleLevel(_m_Sky_sampler, Bounce_refVec, 0.0f), 0.5f.xxxx);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    Place_texCoord1 = stage_input.Place_texCoord1;
    Normal_outVector3 = stage_input.Normal_outVector3;
    Bounce_refVec = stage_input.Bounce_refVec;
    frag_main();
    SPIRV_Cross_Output stage_output;
    stage_output.Global_color = Global_color;
    return stage_output;
}
