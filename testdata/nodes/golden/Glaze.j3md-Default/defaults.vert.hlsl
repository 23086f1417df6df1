cbuffer VertexWorld : register(b0)
{
    row_major float4x4 _8_g_WorldViewProjectionMatrix : packoffset(c0);
    row_major float3x3 _8_g_NormalMatrix : packoffset(c4);
};


static float4 gl_Position;
static float3 inPosition;
static float3 inNormal;
static float3 Normal_outVector3;

struct SPIRV_Cross_Input
{
    float3 inPosition : TEXCOORD0;
    float3 inNormal : TEXCOORD2;
};

struct SPIRV_Cross_Output
{
    float3 Normal_outVector3 : TEXCOORD0;
    float4 gl_Position : SV_Position;
};

void vert_main()
{
    Normal_outVector3 = mul(inNormal, _8_g_NormalMatrix);
    gl_Position = mul(float4(inPosition, 1.0f), _8_g_WorldViewProjectionMatrix);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    inPosition = stage_input.inPosition;
    inNormal = stage_input.inNormal;
    vert_main();
    SPIRV_Cross_Output stage_output;
    stage_output.gl_Position = gl_Position;
    stage_output.Normal_outVector3 = Normal_outVector3;
    return stage_output;
}
