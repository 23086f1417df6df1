#include <metal_stdlib>
#include <simd/simd.h>

using namespace metal;

struct main0_out
{
    float4 Global_color [[color(0)]];
};

struct main0_in
{
    float2 Place_texCoord1 [[user(locn0)]];
    float3 Normal_outVector3 [[user(locn1)]];
};

fragment main0_out main0(main0_in in [[stage_in]], texture2d<float> m_ColorMap [[texture(0)]], sampler m_ColorMapSmplr [[sampler(0)]])
{
    main0_out out = {};
    out.Global_color = float4(1.0);
    float4 _26 = m_ColorMap.sample(m_ColorMapSmplr, in.Place_texCoord1);
    out.Global_color = mix(_26 * 0.300000011920928955078125, fast::min(_26 * 4.0, float4(1.0)), float4(fast::normalize(in.Normal_outVector3).z));
    return out;
}

