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
    float3 Normal_outVector3 [[user(locn0)]];
    float4 gl_Position [[position]];
};

struct main0_in
{
    float3 inPosition [[attribute(0)]];
    float3 inNormal [[attribute(2)]];
};

vertex main0_out main0(main0_in in [[stage_in]], constant VertexWorld& _8 [[buffer(0)]])
{
    main0_out out = {};
    out.Normal_outVector3 = _8.g_NormalMatrix * in.inNormal;
    out.gl_Position = _8.g_WorldViewProjectionMatrix * float4(in.inPosition, 1.0);
    return out;
}

