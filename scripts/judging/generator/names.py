"""Names that are legal in GLSL and troublesome elsewhere."""
from random import Random

HLSL = """cbuffer tbuffer register packoffset groupshared nointerpolation linear technique pass compile vector matrix
    string texture2d Texture2D SamplerState Buffer float2 float4 float4x4 int3 uint2 bool4 half3 min16float dword
    line point triangle lineadj snorm unorm export PixelShader VertexShader BlendState NULL SV_Position
    SV_Target TEXCOORD0 frac lerp saturate mul rsqrt ddx ddy fmod atan2 clip rcp mad lit dst asfloat asuint sincos
    log10 tex2D countbits stateblock sampler_state Technique PASS indices vertices payload"""
METAL = """kernel vertex fragment device constant thread threadgroup metal access array vec level bias component half2
    packed_float3 texture2d depth2d uchar ushort size_t as_type select fast dfdx fabs fmin fmax powr rint
    discard_fragment M_PI_F FLT_MAX INFINITY NAN MAXFLOAT INT_MAX CHAR_BIT assert atomic_int stage_in gradient2d"""
CPP = """auto char signed new delete operator private protected friend virtual explicit mutable typename try catch throw
    constexpr decltype nullptr alignas noexcept static_cast const_cast and or not xor bitand compl wchar_t std"""
GENERATED = """stage_input stage_output main0 main0_in main0_out vert_main frag_main SPIRV_Cross_Input
    SPIRV_Cross_Output spvUnsafeArray spvInverse _12 _20 _25 _33 _0 _m0 _m1 param param_1 World Material in_ out_
    _RESERVED_IDENTIFIER_FIXUP_ _entryPointOutput"""
AWKWARD = sorted({name for group in (HLSL, METAL, CPP, GENERATED) for name in group.split()})


class Names:
    """Hands out names that are unique in a program. `awkwardness` is the share of them that are troublesome."""

    def __init__(self, random: Random, awkwardness: float) -> None:
        self._random = random
        self._awkwardness = awkwardness
        self._taken: set[str] = set()
        self._likely_to_clash: list[str] = []
        self._members: list[str] = []

    def fresh(self, stem: str) -> str:
        name = f"{stem}{len(self._taken)}"
        if self._random.random() < self._awkwardness:
            clashing = [name for name in self._likely_to_clash if name not in self._taken]
            unused = [name for name in AWKWARD if name not in self._taken]
            name = self._random.choice(clashing[-6:] if clashing and self._random.random() < 0.4 else unused or [name])
        self._taken.add(name)
        return name

    def member(self, siblings: list[str]) -> str:
        """A name for a member that has a scope of its own, and so may repeat that of another struct or block."""
        repeats = [name for name in self._members if name not in siblings]
        if repeats and self._random.random() < 0.2:
            return self._random.choice(repeats)
        self._members.append(self.fresh("m"))
        return self._members[-1]

    def invite(self, *names: str) -> None:
        """Makes names likely which a translator may want for itself, such as a_b for a.b."""
        self._likely_to_clash += [name for name in names if "__" not in name]
