#include "base/mapped_text.h"

#include <algorithm>

namespace shaderbake {

MappedText::MappedText(const SourceFile& whole) {
    append(Span::of(whole, whole.text()));
}

void MappedText::append(Span verbatim) {
    Piece* last = pieces_.empty() ? nullptr : &pieces_.back();
    if (last && last->verbatim && last->origin.file == verbatim.file &&
        last->origin.offset + last->origin.length == verbatim.offset)
        last->origin.length += verbatim.length;
    else
        pieces_.push_back({static_cast<std::uint32_t>(text_.size()), true, verbatim});
    text_ += verbatim.text();
}

void MappedText::append(std::string_view generated, Span blame) {
    if (pieces_.empty() || pieces_.back().verbatim || pieces_.back().origin != blame)
        pieces_.push_back({static_cast<std::uint32_t>(text_.size()), false, blame});
    text_ += generated;
}

void MappedText::append(const MappedText& other, std::string_view part) {
    if (part.empty())
        return;
    std::size_t at = other.offsetOf(part);
    const std::size_t end = at + part.size();
    for (std::size_t index = other.pieceAt(at); at < end; ++index) {
        const std::size_t length = std::min(end, other.endOf(index)) - at;
        if (length == 0)
            continue;
        if (other.pieces_[index].verbatim)
            append(other.origin(at, length));
        else
            append(other.text().substr(at, length), other.pieces_[index].origin);
        at += length;
    }
}

void MappedText::endLine() {
    if (!text_.empty() && text_.back() != '\n')
        append("\n", origin(text_.size() - 1, 1));
}

Span MappedText::origin(std::size_t offset, std::size_t length) const {
    if (pieces_.empty())
        return {};
    offset = std::min(offset, text_.size());
    const std::size_t index = pieceAt(offset);
    const Piece& piece = pieces_[index];
    if (!piece.verbatim)
        return piece.origin;
    return {piece.origin.file, static_cast<std::uint32_t>(piece.origin.offset + offset - piece.start),
            static_cast<std::uint32_t>(std::min(length, endOf(index) - offset))};
}

std::vector<const SourceFile*> MappedText::files() const {
    std::vector<const SourceFile*> files;
    for (const Piece& piece : pieces_)
        if (piece.origin.file && std::ranges::find(files, piece.origin.file) == files.end())
            files.push_back(piece.origin.file);
    return files;
}

std::size_t MappedText::pieceAt(std::size_t offset) const {
    const auto after =
        std::ranges::upper_bound(pieces_, offset, {}, [](const Piece& p) { return std::size_t{p.start}; });
    return static_cast<std::size_t>(after - pieces_.begin()) - 1;
}

std::size_t MappedText::endOf(std::size_t piece) const {
    return piece + 1 < pieces_.size() ? pieces_[piece + 1].start : text_.size();
}

} // namespace shaderbake
