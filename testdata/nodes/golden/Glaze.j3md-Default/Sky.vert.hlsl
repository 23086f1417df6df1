cbuffer VertexWorld : register(b0)
{
    row_major float4x4 _9_g_WorldViewProjectionMatrix : packoffset(c0);
    row_major float3x3 _9_g_NormalMatrix : packoffset(c4);
    float3 _9_g_CameraPosition : packoffset(c7);
    row_major float4x4 _9_g_WorldMatrix : packoffset(c8);
};


static float4 gl_Position;
static float3 inPosition;
static float3 inNormal;
static float3 Normal_outVector3;
static float3 Bounce_refVec;

struct SPIRV_Cross_Input
{
    float3 inPosition : TEXCOORD0;
    float3 inNormal : TEXCOORD2;
};

struct SPIRV_Cross_Output
{
    float3 Normal_outVector3 : TEXCOORD0;
    float3 Bounce_refVec : TEXCOORD1;
    float4 gl_Position : SV_Position;
};

void vert_main()
{
    float4 _41 = float4(inPosition, 1.0f);
    Normal_outVector3 = mul(inNormal, _9_g_NormalMatrix);
    Bounce_refVec = reflect(normalize(mul(_41, _9_g_WorldMatrix).xyz - _9_g_CameraPosition), normalize(mul(float4(inNormal, 0.0f), _9_g_WorldMatrix).xyz));
    gl_Position = mul(_41, _9_g_WorldViewProjectionMatrix);
}

SPIRV_Cross_Output main(SPIRV_Cross_Input stage_input)
{
    inPosition = stage_input.inPosition;
    inNormal = stage_input.inNormal;
    vert_main();
    SPIRV_Cross_Output stage_output;
    stage_output.gl_Position = gl_Position;
    stage_output.Normal_outVector3 = Normal_outVector3;
    stage_output.Bounce_refVec = Bounce_refVec;
    return stage_output;
}
