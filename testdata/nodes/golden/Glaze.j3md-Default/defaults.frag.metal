#include <metal_stdlib>
#include <simd/simd.h>

using namespace metal;

struct FragmentMaterial
{
    float4 m_Color;
};

struct main0_out
{
    float4 Global_color [[color(0)]];
};

struct main0_in
{
    float3 Normal_outVector3 [[user(locn0)]];
};

fragment main0_out main0(main0_in in [[stage_in]], constant FragmentMaterial& _6 [[buffer(1)]])
{
    main0_out out = {};
    out.Global_color = float4(1.0);
    out.Global_color = mix(_6.m_Color * 0.300000011920928955078125, fast::min(_6.m_Color * 4.0, float4(1.0)), float4(fast::normalize(in.Normal_outVector3).z));
    return out;
}

