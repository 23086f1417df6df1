#include <metal_stdlib>
#include <simd/simd.h>

using namespace metal;

struct VertexWorld
{
    float4x4 g_WorldViewProjectionMatrix;
    float3x3 g_NormalMatrix;
};

struct main0_out
{
    float2 Place_texCoord1 [[user(locn0)]];
    float3 Normal_outVector3 [[user(locn1)]];
    float4 gl_Position [[position]];
};

struct main0_in
{
    float3 inPosition [[attribute(0)]];
    float2 inTexCoord [[attribute(1)]];
    float3 inNormal [[attribute(2)]];
};

vertex main0_out main0(main0_in in [[stage_in]], constant VertexWorld& _10 [[buffer(0)]])
{
    main0_out out = {};
    out.Place_texCoord1 = in.inTexCoord;
    out.Normal_outVector3 = _10.g_NormalMatrix * in.inNormal;
    out.gl_Position = _10.g_WorldViewProjectionMatrix * float4(in.inPosition, 1.0);
    return out;
}

