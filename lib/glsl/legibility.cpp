#include "glsl/legibility.h"

#include "base/codes.h"
#include "base/decode.h"
#include "base/limits.h"
#include "glsl/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {
namespace {

/// Many such characters are invisible, or look like an operator, so the number says more than the glyph.
std::string describeCharacter(std::string_view text) {
    const std::string_view character = text.substr(0, std::max<std::size_t>(utf8Length(text), 1));
    std::uint32_t point = static_cast<unsigned char>(character[0]) & (0x7FU >> character.size());
    for (const char byte : character.substr(1))
        point = point << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
    return fmt::format("'{}' (U+{:04X})", character, point);
}

} // namespace

bool isLegible(Tokens code, const MappedText& source, Diagnostics& diagnostics) {
    int depth = 0;
    for (const Token& token : code) {
        const auto foreign = token.kind == TokenKind::Other || token.kind == TokenKind::String
                                 ? std::ranges::find_if(token.text, [](char byte) { return (byte & 0x80) != 0; })
                                 : token.text.end();
        if (foreign != token.text.end()) {
            diagnostics
                .report(codes::strayCharacter, token.originIn(source),
                        describeCharacter({foreign, token.text.end()}) + " can stand only in a comment")
                .withHelp("retype it; web pages and word processors put their own dashes, quotes and spaces into code");
            return false;
        }
        depth = std::max(0, depth + bracketStep(token));
        if (depth > int{limits::nesting}) {
            diagnostics.report(shaderbake::codes::overLimit, token.originIn(source),
                               fmt::format("brackets nest deeper than the limit of {}", limits::nesting));
            return false;
        }
    }
    return true;
}

} // namespace shaderbake::glsl
