#pragma once

#include "base/mapped_text.h"

namespace shaderbake::glsl {

/// Changes to source text that leave its comments, layout and line map intact.
/// Every string_view named `part` points into the text.
class TextEdits {
public:
    explicit TextEdits(const MappedText& text) : text_(text) {}

    /// A fault in the replacement is laid at what it replaced. Of overlapping edits, the first to start wins.
    void replace(std::string_view part, std::string_view replacement);
    void replace(std::string_view part, MappedText replacement);
    void insertBefore(std::string_view part, MappedText addition) { replace(part.substr(0, 0), std::move(addition)); }
    void insertAfter(std::string_view part, MappedText addition) {
        replace(part.substr(part.size()), std::move(addition));
    }

    MappedText apply(std::string_view part) const;
    MappedText apply() const { return apply(text_.text()); }

private:
    struct Edit {
        std::size_t begin, end;
        MappedText replacement;
    };
    const MappedText& text_;
    std::vector<Edit> edits_;
};

} // namespace shaderbake::glsl
