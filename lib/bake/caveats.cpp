#include "bake/caveats.h"

#include "bake/codes.h"
#include "base/strings.h"
#include "glsl/constant.h"
#include "glsl/legacy_builtins.h"
#include "glsl/reachability.h"
#include "glsl/webgl1.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

bool isNumber(glsl::Tokens expression, double wanted) {
    const auto value = glsl::evaluate(expression, [](std::string_view) { return std::nullopt; }).value;
    return value && value->asReal() == wanted;
}

/// One use of a built-in name in a stage's code.
struct Use {
    glsl::Tokens code;
    const glsl::Names& names;
    std::size_t at;

    std::string_view word() const { return code[at].text; }
    /// For a texture look-up: its sampler's type, and its arguments.
    std::string_view sampler() const { return glsl::samplerTypeOf(code, names, at); }
    std::vector<glsl::Tokens> arguments() const {
        const std::size_t close = glsl::closingBracket(code, at + 1);
        return close > at + 1 ? splitOutsideBrackets(code.subspan(at + 2, close - at - 2), ",")
                              : std::vector<glsl::Tokens>();
    }

    /// What a look-up says about the level of detail, or nothing if it leaves that to the derivatives or asks for 0.
    std::string_view levelControl() const {
        const std::vector<glsl::Tokens> given = arguments();
        if (word().find("Grad") != std::string_view::npos)
            return "derivatives";
        if (word().find("Lod") != std::string_view::npos)
            return given.size() > 2 && !isNumber(given[2], 0) ? "level" : "";
        const std::size_t withoutBias = word().ends_with("Offset") || sampler() == "samplerCubeArrayShadow" ? 3 : 2;
        return given.size() > withoutBias && !isNumber(given.back(), 0) ? "bias" : "";
    }
    bool isSampling() const {
        return isOneOf(word(),
                       "texture textureProj textureLod textureProjLod textureGrad textureProjGrad textureOffset "
                       "textureProjOffset textureLodOffset textureProjLodOffset textureGradOffset "
                       "textureProjGradOffset");
    }
};

std::string lossInHlsl(const Use& use, const BakeOptions&) {
    if (use.word() == "gl_PointCoord")
        return "Direct3D has no point sprites, so in HLSL gl_PointCoord is always 0.5";
    if (use.word() == "gl_PointSize" && isAssignedAt(use.code, use.at)) {
        const glsl::Tokens rest = use.code.subspan(use.at + 1);
        const glsl::Tokens statement(rest.begin(), std::ranges::find(rest, ";", &glsl::Token::text));
        if (!statement[0].is('=') || !isNumber(statement.subspan(1), 1))
            return "Direct3D draws every point one pixel wide, so in HLSL gl_PointSize has no effect";
    }
    if (use.word() == "textureQueryLod")
        return "in HLSL, both components of textureQueryLod are the level that is accessed";
    if (use.isSampling() && use.sampler().ends_with("Shadow") && !use.levelControl().empty())
        return fmt::format("in HLSL this shadow look-up loses its {}{}", use.levelControl(),
                           use.levelControl() == "bias" ? "" : ", and reads level 0");
    return {};
}

std::string lossInMsl(const Use& use, const BakeOptions& options) {
    if (use.isSampling() && use.sampler().find("sampler1D") != std::string_view::npos && !use.levelControl().empty())
        return fmt::format("Metal's 1D textures have no levels, so in MSL this look-up loses its {}",
                           use.levelControl());
    if (use.word() == "texelFetch" && use.sampler().ends_with("Buffer") && options.compile.mslVersion < 21)
        return "before MSL 2.1, a buffer texture must be bound as a 2D texture 4,096 texels wide";
    return {};
}

/// A quick test, which most stages fail, for whether lossInHlsl or lossInMsl can find anything.
bool mayLoseMeaning(const glsl::Token& token) {
    const std::string_view word = token.text;
    return word.size() > 8 && token.isIdentifier() &&
           (word.starts_with("gl_Point") || word == "textureQueryLod" || word.ends_with("Shadow") ||
            word.ends_with("samplerBuffer") || word.ends_with("sampler1D") || word.ends_with("sampler1DArray"));
}

} // namespace

void reportCaveats(const LoweredStage& stage, const BakeOptions& options, Diagnostics& diagnostics) {
    const MappedText& source = stage.source().text;
    if (stage.unit.dialect.version == glsl::Version{100, true})
        for (const auto& [token, message] : glsl::findWebGl1Faults(stage.output, stage.unit.stage))
            diagnostics.report(codes::portability, token.originIn(source), message + " (target glsl)")
                .withHelp("many OpenGL ES 2.0 devices take it; for browsers, use --glsl-version 300es");

    const glsl::Tokens code = stage.output.tokens;
    if (!stage.unit.dialect.vulkan || !(options.wants(Target::Hlsl) || options.wants(Target::Msl)) ||
        std::ranges::none_of(code, mayLoseMeaning))
        return;
    const glsl::Names names = glsl::resolveNames(code);
    const std::vector<bool> isReachable = glsl::findReachable(code, names);
    for (std::size_t at = 0; at + 1 < code.size(); ++at)
        for (const auto& [target, loss] : {std::pair(Target::Hlsl, &lossInHlsl), std::pair(Target::Msl, &lossInMsl)})
            if (isReachable[at] && names.isUndeclared(at) && options.wants(target))
                if (std::string message = loss({code, names, at}, options); !message.empty())
                    diagnostics.report(codes::lossyTranslation, code[at].originIn(source), std::move(message));
}

} // namespace shaderbake
