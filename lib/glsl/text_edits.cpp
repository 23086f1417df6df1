#include "glsl/text_edits.h"

#include <algorithm>

namespace shaderbake::glsl {

void TextEdits::replace(std::string_view part, std::string_view replacement) {
    MappedText mapped;
    mapped.append(replacement, text_.origin(part));
    replace(part, std::move(mapped));
}

void TextEdits::replace(std::string_view part, MappedText replacement) {
    const std::size_t begin = text_.offsetOf(part);
    const auto after = std::ranges::upper_bound(edits_, begin, {}, &Edit::begin);
    edits_.insert(after, {begin, begin + part.size(), std::move(replacement)});
}

MappedText TextEdits::apply(std::string_view part) const {
    MappedText result;
    std::size_t at = text_.offsetOf(part);
    const std::size_t end = at + part.size();
    for (const Edit& edit : edits_) {
        if (edit.begin < at || edit.end > end)
            continue;
        result.append(text_, text_.text().substr(at, edit.begin - at));
        result.append(edit.replacement);
        at = edit.end;
    }
    result.append(text_, text_.text().substr(at, end - at));
    return result;
}

} // namespace shaderbake::glsl
