#pragma once

#include "glsl/scopes.h"

namespace shaderbake {

/// One place where a stage's code names something that is built in.
struct BuiltinUse {
    glsl::Tokens code;
    const glsl::Names& names;
    std::size_t at;

    std::string_view word() const { return code[at].text; }
    /// Whether it is assigned anything but this number here.
    bool isSetToOtherThan(double number) const;

    /// Whether it is texture, textureLod or one of their kin.
    bool isSampling() const;
    /// For a look-up: its sampler's type.
    std::string_view sampler() const;
    /// For sampling: "level", "bias" or "derivatives" if it gives those, unless as a plain 0. Otherwise empty.
    std::string_view levelControl() const;
};

/// A quick test, which most stages fail for every token, for whether some target may lose something of the stage.
bool mayBeLost(const glsl::Token& token);

} // namespace shaderbake
