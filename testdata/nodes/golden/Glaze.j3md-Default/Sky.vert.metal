#include <metal_stdlib>
#include <simd/simd.h>

using namespace metal;

struct VertexWorld
{
    float4x4 g_WorldViewProjectionMatrix;
    float3x3 g_NormalMatrix;
    float3 g_CameraPosition;
    float4x4 g_WorldMatrix;
};

struct main0_out
{
    float3 Normal_outVector3 [[user(locn0)]];
    float3 Bounce_refVec [[user(locn1)]];
    float4 gl_Position [[position]];
};

struct main0_in
{
    float3 inPosition [[attribute(0)]];
    float3 inNormal [[attribute(2)]];
};

vertex main0_out main0(main0_in in [[stage_in]], constant VertexWorld& _9 [[buffer(0)]])
{
    main0_out out = {};
    float4 _41 = float4(in.inPosition, 1.0);
    out.Normal_outVector3 = _9.g_NormalMatrix * in.inNormal;
    out.Bounce_refVec = reflect(fast::normalize((_9.g_WorldMatrix * _41).xyz - _9.g_CameraPosition), fast::normalize((_9.g_WorldMatrix * float4(in.inNormal, 0.0)).xyz));
    out.gl_Position = _9.g_WorldViewProjectionMatrix * _41;
    return out;
}

