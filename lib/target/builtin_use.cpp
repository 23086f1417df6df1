#include "target/builtin_use.h"

#include "base/strings.h"
#include "glsl/constant.h"
#include "glsl/legacy_builtins.h"

#include <algorithm>

namespace shaderbake {
namespace {

bool isNumber(glsl::Tokens expression, double wanted) {
    const auto value = glsl::evaluate(expression, [](std::string_view) { return std::nullopt; }).value;
    return value && value->asReal() == wanted;
}

} // namespace

bool BuiltinUse::isSetToOtherThan(double number) const {
    const glsl::Tokens rest = code.subspan(at + 1);
    const glsl::Tokens statement(rest.begin(), std::ranges::find(rest, ";", &glsl::Token::text));
    return isAssignedAt(code, at) &&
           (statement.empty() || !statement[0].is('=') || !isNumber(statement.subspan(1), number));
}

bool BuiltinUse::isSampling() const {
    return isOneOf(word(), "texture textureProj textureLod textureProjLod textureGrad textureProjGrad textureOffset "
                           "textureProjOffset textureLodOffset textureProjLodOffset textureGradOffset "
                           "textureProjGradOffset");
}

std::string_view BuiltinUse::sampler() const {
    return glsl::samplerTypeOf(code, names, at);
}

std::string_view BuiltinUse::levelControl() const {
    const std::size_t close = glsl::closingBracket(code, at + 1);
    if (close <= at + 1)
        return "";
    const std::vector<glsl::Tokens> arguments = splitOutsideBrackets(code.subspan(at + 2, close - at - 2), ",");
    if (word().find("Grad") != std::string_view::npos)
        return "derivatives";
    if (word().find("Lod") != std::string_view::npos)
        return arguments.size() > 2 && !isNumber(arguments[2], 0) ? "level" : "";
    const std::size_t withoutBias = word().ends_with("Offset") || sampler() == "samplerCubeArrayShadow" ? 3 : 2;
    return arguments.size() > withoutBias && !isNumber(arguments.back(), 0) ? "bias" : "";
}

bool mayBeLost(const glsl::Token& token) {
    const std::string_view word = token.text;
    return word.size() > 8 && token.isIdentifier() &&
           (word.starts_with("gl_Point") || word == "textureQueryLod" || word.ends_with("Shadow") ||
            word.ends_with("samplerBuffer") || word.ends_with("sampler1D") || word.ends_with("sampler1DArray"));
}

} // namespace shaderbake
