cbuffer FragmentMaterial : register(b1)
{
    float4 _6_m_Color : packoffset(c0);
};


static float4 Global_color;
static float3 Normal_outVector3;

struct SPIRV_Cross_Input
{
    float3 Normal_outVector3 : TEXCOORD0;
};

struct SPIRV_Cross_Output
{
    float4 Global_color : SV_Target0;
};

void frag_main()
{
    Global_color = 1.0f.xxxx;
    Global_color = lerp(_6_m_Color * 0.300000011920928955078125f, min(_6_m_Color * 4.0f, 1.0f.xxxx), normalize(Normal_outVector3).z.xxxx);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    Normal_outVector3 = stage_input.Normal_outVector3;
    frag_main();
    SPIRV_Cross_Output stage_output;
    stage_output.Global_color = Global_color;
    return stage_output;
}
