// The words of HLSL and MSL that are free in GLSL, and that SPIRV-Cross does not keep authors' names clear of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shaderbake {

/// Joined is for a name that SPIRV-Cross makes of several, such as a block's and its member's.
enum class NameRole { Joined, Variable, Member, Function, Type };

struct Vocabulary {
    /// A name that cannot be used in this role at all.
    bool (*isReserved)(std::string_view name, NameRole role);
    /// A name that SPIRV-Cross may write, and that an author's would then capture.
    bool (*mayBeWritten)(std::string_view name);
    /// The name of the sampler that goes with a texture is the texture's between these two.
    std::string_view samplerPrefix, samplerSuffix;
    /// Whether the members of a block of varyings are named after its type, and not after its instance.
    bool flattensByTypeName;
};

extern const Vocabulary hlslVocabulary, mslVocabulary;

} // namespace shaderbake
