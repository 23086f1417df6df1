#pragma once

#include "base/source.h"

namespace shaderbake {

/// Text put together from pieces, each of which remembers its place in the author's files.
/// Imports, loops, JSON strings and generated code all go through it, so no message names a generated line.
class MappedText {
public:
    MappedText() = default;
    explicit MappedText(const SourceFile& whole);

    /// The author's text, byte for byte.
    void append(Span verbatim);
    /// Text of our making. A fault in it is laid at `blame`.
    void append(std::string_view generated, Span blame);
    /// `part` must point into `other.text()`.
    void append(const MappedText& other, std::string_view part);
    void append(const MappedText& other) { append(other, other.text()); }
    /// Adds a newline unless the text is empty or ends with one.
    void endLine();

    std::string_view text() const { return text_; }
    std::size_t size() const { return text_.size(); }
    bool empty() const { return text_.empty(); }

    Span origin(std::size_t offset, std::size_t length) const;
    /// `part` must point into `text()`.
    Span origin(std::string_view part) const { return origin(offsetOf(part), part.size()); }
    std::size_t offsetOf(std::string_view part) const { return static_cast<std::size_t>(part.data() - text_.data()); }
    /// Every file that gave a piece, in order of first appearance.
    std::vector<const SourceFile*> files() const;

private:
    struct Piece {
        std::uint32_t start;
        bool verbatim;
        Span origin;
    };
    std::size_t pieceAt(std::size_t offset) const;
    std::size_t endOf(std::size_t piece) const;

    std::string text_;
    std::vector<Piece> pieces_;
};

} // namespace shaderbake
