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
    float3 Bounce_refVec [[user(locn1)]];
};

fragment main0_out main0(main0_in in [[stage_in]], constant FragmentMaterial& _7 [[buffer(1)]], texturecube<float> m_Sky [[texture(1)]], sampler m_SkySmplr [[sampler(1)]])
{
    main0_out out = {};
    out.Global_color = float4(1.0);
    out.Global_color = mix(_7.m_Color * 0.300000011920928955078125, fast::min(_7.m_Color * 4.0, float4(1.0)), float4(fast::normalize(in.Normal_outVector3).z));
    out.Global_color = mix(out.Global_color, m_Sky.sample(m_SkySmplr, in.Bounce_refVec, level(0.0)), float4(0.5));
    return out;
}

