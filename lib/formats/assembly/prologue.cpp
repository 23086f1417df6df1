#include "formats/assembly/prologue.h"

#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::assembly {
namespace {

struct Capability {
    std::string_view name, extension, behavior;
};

constexpr std::array<Capability, 4> capabilities{{{"FRAG_DEPTH", "GL_EXT_frag_depth", "enable"},
                                                  {"DERIVATIVES", "GL_OES_standard_derivatives", "enable"},
                                                  {"DRAW_BUFFERS", "GL_EXT_draw_buffers", "require"},
                                                  {"TEXTURE_LOD", "GL_EXT_shader_texture_lod", "enable"}}};

/// A baked shader may meet any GPU, so it has every workaround.
constexpr std::array<std::string_view, 3> workarounds{"LUMA_FP64_CODE_ELIMINATION_WORKAROUND",
                                                      "LUMA_FP32_TAN_PRECISION_WORKAROUND",
                                                      "LUMA_FP64_HIGH_BITS_OVERFLOW_WORKAROUND"};

/// The lines of `tokens` that are the directive `keyword`.
std::vector<glsl::Tokens> directivesIn(glsl::Tokens tokens, std::string_view keyword) {
    std::vector<glsl::Tokens> lines;
    for (std::size_t start = 0, end = 0; start < tokens.size(); start = end) {
        end = glsl::endOfLine(tokens, start);
        if (tokens[start].startsDirective() && start + 1 < end && tokens[start + 1].is(keyword))
            lines.push_back(tokens.subspan(start, end - start));
    }
    return lines;
}

std::optional<glsl::Version> parseVersion(glsl::Tokens words) {
    if (words.empty() || words.size() > 2 || (words.size() == 2 && !isOneOf(words[1].text, "es core compatibility")))
        return std::nullopt;
    return glsl::Version::parse(
        fmt::format("{}{}", words[0].text, words[0].is("100") || words.back().is("es") ? "es" : ""));
}

} // namespace

std::optional<glsl::Version> takeVersion(MappedText& text, Diagnostics& diagnostics) {
    const std::vector<glsl::Token> tokens = glsl::tokenize(text.text());
    std::optional<glsl::Version> first;
    glsl::TextEdits edits(text);
    for (const glsl::Tokens line : directivesIn(tokens, "version")) {
        const auto version = parseVersion(line.subspan(2));
        if (!version)
            diagnostics
                .report(glsl::codes::preprocessor, text.origin(glsl::textOf(line)),
                        fmt::format("'{}' is not a version of GLSL", glsl::spell(line.subspan(2))))
                .withHelp("the versions are 100, 300 es, 310 es, 320 es, and 110 to 460");
        first = first ? first : version;
        edits.replace(glsl::textOf(line), "");
    }
    text = edits.apply();
    return first;
}

std::vector<std::string> prologueExtensions() {
    std::vector<std::string> extensions;
    extensions.reserve(capabilities.size());
    for (const Capability& capability : capabilities)
        extensions.emplace_back(capability.extension);
    return extensions;
}

std::string stageDefine(Stage stage) {
    return fmt::format("#define SHADER_TYPE_{}\n", toUpper(nameOf(stage)));
}

std::string prologue(Stage stage, std::string_view id, const MappedText& source,
                     std::span<const compose::Definition> defines) {
    std::set<std::string, std::less<>> authorsOwn;
    for (const compose::Definition& definition : defines)
        authorsOwn.insert(toUpper(definition.name));
    const std::vector<glsl::Token> tokens = glsl::tokenize(source.text());
    for (const glsl::Tokens line : directivesIn(tokens, "define"))
        if (line.size() > 2 && line[2].is("SHADER_NAME"))
            authorsOwn.emplace(line[2].text);
    const auto define = [&](std::string_view macro, std::string_view value = "") {
        return authorsOwn.contains(macro) ? ""
                                          : fmt::format("#define {}{}{}\n", macro, value.empty() ? "" : " ", value);
    };

    std::string name(id);
    std::ranges::replace_if(
        name, [](char c) { return !isWordCharacter(c) && c != '-' && c != '.'; }, '_');
    std::string text = name.empty() ? "" : define("SHADER_NAME", fmt::format("{}_{}", name, nameOf(stage)));
    text += stageDefine(stage) + define("DEFAULT_GPU");
    for (const std::string_view workaround : workarounds)
        text += define(workaround, "1");
    for (const auto& [feature, extension, behavior] : capabilities)
        text += fmt::format("#if __VERSION__ > 120 || defined({0})\n{2}{3}#if __VERSION__ == 100\n"
                            "#extension {0} : {1}\n#endif\n#endif\n",
                            extension, behavior, define(fmt::format("FEATURE_GLSL_{}", feature)), define(feature));
    return text + "\n";
}

} // namespace shaderbake::assembly
