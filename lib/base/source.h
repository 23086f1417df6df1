#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace shaderbake {

/// How a file was saved. Utf8 is without a byte-order mark, and with LF or CRLF.
enum class Encoding { Utf8, Windows1252, MarkedUtf8, Utf16, CarriageReturns };

/// A file the author wrote, as UTF-8 with "\n" line ends. Spans point at it, so it never moves.
class SourceFile {
public:
    /// `path` is relative to the asset root; `display` is what the user could open from where they stand.
    SourceFile(std::string path, std::string display, std::string text, Encoding encoding = Encoding::Utf8);
    SourceFile(const SourceFile&) = delete;
    SourceFile& operator=(const SourceFile&) = delete;

    const std::string& path() const { return path_; }
    const std::string& display() const { return display_; }
    const std::string& text() const { return text_; }
    Encoding encoding() const { return encoding_; }

    /// Lines count from 1.
    std::uint32_t lineAt(std::size_t offset) const;
    std::string_view line(std::uint32_t number) const;

private:
    std::string path_, display_, text_;
    Encoding encoding_;
    std::vector<std::uint32_t> lineStarts_;
};

/// Bytes of a SourceFile. With no file, it is nowhere.
struct Span {
    const SourceFile* file = nullptr;
    std::uint32_t offset = 0;
    std::uint32_t length = 0;

    /// `part` must point into the file's text.
    static Span of(const SourceFile& file, std::string_view part);
    std::string_view text() const;
    bool operator==(const Span&) const = default;
};

} // namespace shaderbake
