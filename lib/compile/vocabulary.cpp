#include "compile/vocabulary.h"

#include "base/strings.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake {
namespace {

class WordSet {
public:
    explicit WordSet(std::string_view words) {
        for (const std::string_view word : splitWords(words))
            words_.insert(word);
    }
    bool contains(std::string_view word) const { return words_.contains(word); }

private:
    std::unordered_set<std::string_view> words_;
};

/// Whether it is one of `scalars` with a vector's or a matrix's sizes after it, as in half3 and float2x4.
bool isShapedType(std::string_view name, const WordSet& scalars) {
    const auto dropSize = [&] {
        const bool hasSize = !name.empty() && name.back() >= '1' && name.back() <= '4';
        name.remove_suffix(hasSize ? 1 : 0);
        return hasSize;
    };
    if (!dropSize())
        return false;
    if (name.ends_with('x')) {
        name.remove_suffix(1);
        dropSize();
    }
    return scalars.contains(name);
}

bool startsWithAny(std::string_view name, std::initializer_list<std::string_view> prefixes) {
    return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

bool isCppKeyword(std::string_view name) {
    static const WordSet keywords("auto catch char const_cast delete dynamic_cast explicit friend mutable new operator "
                                  "private protected reinterpret_cast signed static_cast throw try typeid typename "
                                  "virtual wchar_t");
    return keywords.contains(name);
}

/// DXC calls its own, and not the author's function of the same name and parameters.
bool isHlslIntrinsic(std::string_view name) {
    static const WordSet words(
        "abort and asdouble asfloat asint asuint atan2 clip countbits ddx ddx_coarse ddx_fine ddy ddy_coarse ddy_fine "
        "determinant dot2add dst errorf f16tof32 f32tof16 firstbithigh firstbitlow fmod frac isfinite isnormal lerp "
        "lit "
        "log10 mad msad4 mul or printf rcp reversebits rsqrt saturate select sincos Barrier D3DCOLORtoUBYTE4 "
        "CheckAccessFullyMapped IsHelperLane NonUniformResourceIndex CallShader GeometryIndex HitKind IgnoreHit "
        "InstanceID InstanceIndex ObjectRayDirection ObjectRayOrigin ObjectToWorld PrimitiveIndex RayFlags RayTCurrent "
        "RayTMin ReportHit TraceRay WorldRayDirection WorldRayOrigin WorldToObject");
    return words.contains(name) ||
           startsWithAny(name, {"tex1D", "tex2D", "tex3D", "texCUBE", "Interlocked", "EvaluateAttribute", "WaveActive",
                                "WaveGet", "WaveIs", "WavePrefix", "WaveRead", "QuadRead", "GetRenderTargetSample",
                                "AllMemoryBarrier", "DeviceMemoryBarrier", "GroupMemoryBarrier"});
}

/// These are the names that FXC 10.0.22621 or DXC 1.9 refused, of all the words in those two programs.
bool isReservedInHlsl(std::string_view name, NameRole role) {
    static const WordSet scalars("bool int uint dword half float double min10float min16float min12int min16int "
                                 "min16uint int16_t uint16_t int32_t uint32_t int64_t uint64_t float16_t float32_t "
                                 "float64_t");
    static const WordSet words(
        "D3D10_COMPILER D3DX D3DX_VERSION DIRECT3D HLSL_VERSION String decl min12int pixelshader vertexshader "
        "samplerCUBE sampler_state texture1D texture2D texture3D textureCUBE int8_t4_packed uint8_t4_packed "
        "globallycoherent reordercoherent ConstantBuffer TextureBuffer RayQuery RayDesc RWTexture2DMS "
        "RWTexture2DMSArray FeedbackTexture2D FeedbackTexture2DArray RaytracingAccelerationStructure "
        "BuiltInTriangleIntersectionAttributes");
    static const WordSet globals(
        "dx hlsl std vk ALL_MEMORY BARRIER_SEMANTIC_FLAG CLUSTER_ID_INVALID DEVICE_SCOPE GROUP_SCOPE "
        "GROUP_SHARED_MEMORY GROUP_SYNC MEMORY_TYPE_FLAG NODE_INPUT_MEMORY NODE_OUTPUT_MEMORY REORDER_SCOPE UAV_MEMORY "
        "DispatchNodeInputRecord EmptyNodeInput EmptyNodeOutput GroupNodeInputRecords GroupNodeOutputRecords "
        "NodeOutput "
        "NodeOutputArray RWDispatchNodeInputRecord RWGroupNodeInputRecords RWThreadNodeInputRecord "
        "ThreadNodeInputRecord ThreadNodeOutputRecords");
    // Some of the names below are reserved by how they start, which no renaming of a joined name's stem would change.
    if (role == NameRole::Joined)
        return isCppKeyword(name) || words.contains(name) || globals.contains(name);
    // FXC takes these four in any letter case, and SPIRV-Cross knows only the lower.
    const std::string lower = toLower(name);
    return isCppKeyword(name) || words.contains(name) || isShapedType(name, scalars) ||
           (name.ends_with("_t") && scalars.contains(name)) ||
           (lower != name && isOneOf(lower, "asm decl pass technique")) || name.starts_with("RasterizerOrdered") ||
           (role == NameRole::Function && isHlslIntrinsic(name)) ||
           (role != NameRole::Member &&
            (globals.contains(name) || startsWithAny(name, {"CANDIDATE_", "COMMITTED_", "HIT_KIND_", "RAYQUERY_FLAG",
                                                            "RAYTRACING_PIPELINE_", "RAY_FLAG", "SAMPLER_FEEDBACK_"})));
}

bool mayBeWrittenInHlsl(std::string_view name) {
    return isHlslIntrinsic(name) || name.starts_with("SPIRV_Cross_") ||
           isOneOf(name, "stage_input stage_output vert_main frag_main comp_main");
}

/// What <metal_stdlib> declares in namespace metal, which the output opens.
bool isInMetalNamespace(std::string_view name) {
    static const WordSet words(
        "access absdiff addsat address array array_ref as_type atan2 atomic border_color clz compare_func component "
        "coord copysign determinant cospi ctz dfdx dfdy discard_fragment divide exp10 extract_bits fabs fast fdim "
        "filter fmax fmedian3 "
        "fmin fmod get_num_samples get_sample_position hadd ilogb insert_bits is_same isfinite isnormal isordered "
        "isunordered length_squared distance_squared log10 lod_clamp mad24 madhi madsat mag_filter matrix max3 "
        "max_anisotropy median3 mem_flags memory_order memory_order_relaxed min3 min_filter mip_filter mul24 mulhi "
        "nextafter numeric_limits popcount powr reverse_bits rhadd rint rotate rsqrt select signbit sincos sinpi "
        "subsat "
        "tanpi threadgroup_barrier vec enable_if interpolant interpolation simd metal");
    return words.contains(name) ||
           startsWithAny(name, {"texture1d", "texture2d", "texture3d", "texturecube", "texture_buffer", "depth2d",
                                "depthcube", "atomic_", "simd_", "quad_", "pack_float_to_", "unpack_"});
}

/// SPIRV-Cross keeps the author's variables, members and functions clear of these, but no other name.
bool isMetalMacro(std::string_view name) {
    static const WordSet macros(
        "assert is_function_constant_defined VARIABLE_TRACEPOINT STATIC_DATA_TRACEPOINT STATIC_DATA_TRACEPOINT_V "
        "METAL_ALIGN METAL_ASM METAL_CONST METAL_DEPRECATED METAL_ENABLE_IF METAL_FUNC METAL_INTERNAL "
        "METAL_NON_NULL_RETURN METAL_NORETURN METAL_NOTHROW METAL_PURE METAL_UNAVAILABLE METAL_IMPLICIT "
        "METAL_EXPLICIT METAL_CONST_ARG METAL_ARG_UNIFORM METAL_ZERO_ARG METAL_VALID_LOD_ARG METAL_VALID_LEVEL_ARG "
        "METAL_VALID_STORE_ORDER METAL_VALID_LOAD_ORDER METAL_VALID_COMPARE_EXCHANGE_FAILURE_ORDER "
        "METAL_COMPATIBLE_COMPARE_EXCHANGE_ORDERS METAL_VALID_RENDER_TARGET CHAR_BIT SCHAR_MAX SCHAR_MIN UCHAR_MAX "
        "CHAR_MAX CHAR_MIN USHRT_MAX SHRT_MAX SHRT_MIN UINT_MAX INT_MAX INT_MIN FLT_DIG FLT_MANT_DIG FLT_MAX_10_EXP "
        "FLT_MAX_EXP FLT_MIN_10_EXP FLT_MIN_EXP FLT_RADIX FLT_MAX FLT_MIN FLT_EPSILON FP_ILOGB0 FP_ILOGBNAN "
        "MAXFLOAT HUGE_VALF INFINITY NAN M_E_F M_LOG2E_F M_LOG10E_F M_LN2_F M_LN10_F M_PI_F M_PI_2_F M_PI_4_F "
        "M_1_PI_F M_2_PI_F M_2_SQRTPI_F M_SQRT2_F M_SQRT1_2_F HALF_DIG HALF_MANT_DIG HALF_MAX_10_EXP HALF_MAX_EXP "
        "HALF_MIN_10_EXP HALF_MIN_EXP HALF_RADIX HALF_MAX HALF_MIN HALF_EPSILON MAXHALF HUGE_VALH M_E_H M_LOG2E_H "
        "M_LOG10E_H M_LN2_H M_LN10_H M_PI_H M_PI_2_H M_PI_4_H M_1_PI_H M_2_PI_H M_2_SQRTPI_H M_SQRT2_H M_SQRT1_2_H "
        "DBL_DIG DBL_MANT_DIG DBL_MAX_10_EXP DBL_MAX_EXP DBL_MIN_10_EXP DBL_MIN_EXP DBL_RADIX DBL_MAX DBL_MIN "
        "DBL_EPSILON HUGE_VAL M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 "
        "M_SQRT1_2");
    return macros.contains(name);
}

/// SPIRV-Cross keeps _m0, _m1 and so on for members. An input or output becomes one, and is only half renamed.
bool isLikeUnnamedMember(std::string_view name) {
    return name.size() > 2 && name.starts_with("_m") &&
           name.find_first_not_of("0123456789", 2) == std::string_view::npos;
}

bool isReservedInMsl(std::string_view name, NameRole role) {
    static const WordSet scalars(
        "bool char uchar short ushort int uint long ulong half float double bfloat packed_char "
        "packed_uchar packed_short packed_ushort packed_int packed_uint packed_half "
        "packed_float");
    static const WordSet words(
        "alignas alignof and and_eq bitand bitor char16_t char32_t compl constexpr decltype export noexcept not_eq "
        "nullptr or or_eq register static_assert thread_local xor xor_eq typeof uchar ushort ulong size_t ptrdiff_t "
        "int8_t uint8_t int16_t uint16_t int32_t uint32_t int64_t uint64_t threadgroup_imageblock ray_data object_data "
        "NULL main0 main0_in main0_out");
    // SPIRV-Cross renames variables and members that have these names, but no function or struct.
    static const WordSet qualifiers("kernel vertex fragment compute constant device thread threadgroup bias level "
                                    "gradient2d gradient3d gradientcube min_lod_clamp");
    return isCppKeyword(name) || words.contains(name) || isShapedType(name, scalars) ||
           (role >= NameRole::Function && (qualifiers.contains(name) || isInMetalNamespace(name))) ||
           (role == NameRole::Type && name == "saturate") ||
           ((role == NameRole::Type || role == NameRole::Joined) && isMetalMacro(name)) ||
           (role == NameRole::Variable && isLikeUnnamedMember(name));
}

bool mayBeWrittenInMsl(std::string_view name) {
    return isInMetalNamespace(name) || name == "saturate";
}

} // namespace

const Vocabulary hlslVocabulary{isReservedInHlsl, mayBeWrittenInHlsl, "_", "_sampler", true};
const Vocabulary mslVocabulary{isReservedInMsl, mayBeWrittenInMsl, "", "Smplr", false};

} // namespace shaderbake
