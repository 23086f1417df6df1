#include "formats/iris/text_checks.h"

#include "base/strings.h"
#include "formats/iris/codes.h"
#include "glsl/language.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view ofPreprocessor = "if ifdef ifndef elif else endif define undef error warning pragma line";
/// Iris finds these by their text, ahead of its preprocessor.
constexpr std::string_view foundAsText = "include version extension";

bool isGlslVersion(std::string_view number) {
    return std::ranges::all_of(number, isDigit) &&
           (glsl::Version::parse(number) || glsl::Version::parse(fmt::format("{}es", number)));
}

void checkDirective(const SourceFile& file, glsl::Tokens line, Diagnostics& diagnostics) {
    const glsl::Token& keyword = line[1];
    const Span where = Span::of(file, glsl::textOf(line.first(2)));
    if (isOneOf(keyword.text, foundAsText) && keyword.spaceBefore) {
        diagnostics.report(codes::droppedLine, where, fmt::format("Iris drops this #{}", keyword.text))
            .withHelp("remove the space after the #");
    } else if (keyword.is("version") && line.size() > 2 && line[2].kind == glsl::TokenKind::Number &&
               !isGlslVersion(line[2].text)) {
        diagnostics.report(codes::source, Span::of(file, line[2].text),
                           fmt::format("there is no GLSL version {}", line[2].text));
    } else if (keyword.isIdentifier() && !isOneOf(keyword.text, ofPreprocessor) &&
               !isOneOf(keyword.text, foundAsText)) {
        std::vector<std::string> known;
        for (const std::string_view words : {ofPreprocessor, foundAsText})
            for (const std::string_view word : splitWords(words))
                known.emplace_back(word);
        diagnostics.report(codes::droppedLine, where, fmt::format("there is no directive #{}", keyword.text))
            .withHelp(didYouMean(keyword.text, known));
    }
}

} // namespace

void checkText(const SourceFile& file, glsl::Tokens tokens, Diagnostics& diagnostics) {
    if (file.encoding() != Encoding::Utf8 && file.encoding() != Encoding::CarriageReturns)
        diagnostics
            .report(codes::encoding, Location{file.display(), file.path()},
                    file.encoding() == Encoding::MarkedUtf8
                        ? "Iris takes this file's byte-order mark as part of its first line"
                        : "Iris reads only UTF-8, and this file is not")
            .withHelp("save it as UTF-8 with no byte-order mark");
    for (std::size_t i = 0; i < tokens.size(); ++i)
        if (const std::size_t end = tokens[i].startsDirective() ? glsl::endOfLine(tokens, i) : i; end > i + 1)
            checkDirective(file, tokens.subspan(i, end - i), diagnostics);
}

} // namespace shaderbake::iris
