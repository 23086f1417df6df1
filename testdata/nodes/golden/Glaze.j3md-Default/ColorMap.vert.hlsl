cbuffer VertexWorld : register(b0)
{
    row_major float4x4 _10_g_WorldViewProjectionMatrix : packoffset(c0);
    row_major float3x3 _10_g_NormalMatrix : packoffset(c4);
};


static float4 gl_Position;
static float3 inPosition;
static float2 Place_texCoord1;
static float2 inTexCoord;
static float3 inNormal;
static float3 Normal_outVector3;

struct SPIRV_Cross_Input
{
    float3 inPosition : TEXCOORD0;
    float2 inTexCoord : TEXCOORD1;
    float3 inNormal : TEXCOORD2;
};

struct SPIRV_Cross_Output
{
    float2 Place_texCoord1 : TEXCOORD0;
    float3 Normal_outVector3 : TEXCOORD1;
    float4 gl_Position : SV_Position;
};

void vert_main()
{
    Place_texCoord1 = inTexCoord;
    Normal_outVector3 = mul(inNormal, _10_g_NormalMatrix);
    gl_Position = mul(float4(inPosition, 1.0f), _10_g_WorldViewProjectionMatrix);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    inPosition = stage_input.inPosition;
    inTexCoord = stage_input.inTexCoord;
    inNormal = stage_input.inNormal;
    vert_main();
    SPIRV_Cross_Output stage_output;
    stage_output.gl_Position = gl_Position;
    stage_output.Place_texCoord1 = Place_texCoord1;
    stage_output.Normal_outVector3 = Normal_outVector3;
    return stage_output;
}
