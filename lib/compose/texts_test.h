// What the tests of composing share.
#pragma once

#include "base/mapped_text.h"
#include "glsl/token.h"
#include "testing/catch.h"
#include "testing/support.h"

#include <deque>

namespace shaderbake::compose {

/// `text` as the whole of a file, which lives until the tests end.
inline MappedText fileOf(const std::string& text, const std::string& name = "f") {
    static std::deque<SourceFile> files;
    return MappedText(files.emplace_back(name, name, text));
}

/// The tokens with one space between them, so that layout and comments make no difference.
inline std::string tokensOf(std::string_view text) {
    std::string spaced;
    for (const glsl::Token& token : glsl::tokenize(text))
        spaced.append(spaced.empty() ? "" : " ").append(token.text);
    return spaced;
}

} // namespace shaderbake::compose
