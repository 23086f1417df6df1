#include "base/decode.h"

#include <algorithm>
#include <array>

namespace shaderbake {
namespace {

void appendUtf8(std::string& text, char32_t point) {
    const int trailing = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(leads[static_cast<std::size_t>(trailing)] | point >> (6 * trailing));
    for (int i = trailing - 1; i >= 0; --i)
        text += static_cast<char>(0x80 | (point >> (6 * i) & 0x3F));
}

/// Nothing if it is not UTF-16. With no mark, the zero half of the first character tells.
std::optional<bool> utf16IsBigEndian(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
        return bytes[0] == '\xFE';
    if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0))
        return bytes[0] == 0;
    return std::nullopt;
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
    const auto unitAt = [&](std::size_t at) -> char32_t {
        const auto first = static_cast<unsigned char>(bytes[at]), second = static_cast<unsigned char>(bytes[at + 1]);
        return static_cast<char32_t>(bigEndian ? first << 8 | second : second << 8 | first);
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t point = unitAt(at);
        if (point >> 10 == 0x36 && at + 3 < bytes.size() && unitAt(at + 2) >> 10 == 0x37) {
            at += 2;
            point = 0x10000 + ((point & 0x3FF) << 10) + (unitAt(at) & 0x3FF);
        } else if (point >> 11 == 0x1B) {
            point = 0xFFFD;
        }
        appendUtf8(text, point);
    }
    return text;
}

/// Character by character, because files edited with several editors mix UTF-8 and the code page.
std::string fromUtf8OrWindows1252(std::string_view bytes) {
    constexpr std::u32string_view from0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    if (std::ranges::all_of(bytes, [](char c) { return (c & 0x80) == 0; }))
        return std::string(bytes);
    std::string text;
    while (!bytes.empty()) {
        const std::size_t length = utf8Length(bytes);
        const auto byte = static_cast<unsigned char>(bytes[0]);
        if (length > 0)
            text += bytes.substr(0, length);
        else
            appendUtf8(text, byte < 0xA0 ? from0x80[byte - 0x80U] : byte);
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

/// Also drops byte-order marks, which concatenated files have in the middle, and a DOS end-of-file mark.
std::string withPlainLineEnds(std::string text) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\xEF' && text.compare(at, 3, "\xEF\xBB\xBF") == 0) {
            at += 2;
        } else if (text[at] != '\r') {
            text[kept++] = text[at];
        } else if (text[at + 1] != '\n' && text.compare(at + 1, 2, "\r\n") != 0) {
            text[kept++] = '\n';
        }
    }
    text.resize(kept > 0 && text[kept - 1] == '\x1A' ? kept - 1 : kept);
    return text;
}

} // namespace

std::size_t utf8Length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80)
        return 1;
    const std::size_t length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || text.size() < length)
        return 0;
    const auto second = static_cast<unsigned char>(text[1]);
    const bool outOfRange = (lead == 0xE0 && second < 0xA0) || (lead == 0xED && second > 0x9F) ||
                            (lead == 0xF0 && second < 0x90) || (lead == 0xF4 && second > 0x8F);
    const bool continued = std::ranges::all_of(text.substr(1, length - 1), [](char c) { return (c & 0xC0) == 0x80; });
    return continued && !outOfRange ? length : 0;
}

Encoding encodingOf(std::string_view bytes) {
    if (utf16IsBigEndian(bytes))
        return Encoding::Utf16;
    if (bytes.starts_with("\xEF\xBB\xBF"))
        return Encoding::MarkedUtf8;
    if (bytes.find('\n') == std::string_view::npos && bytes.find('\r') != std::string_view::npos)
        return Encoding::CarriageReturns;
    return fromUtf8OrWindows1252(bytes) == bytes ? Encoding::Utf8 : Encoding::Windows1252;
}

std::optional<std::string> decodeText(std::string_view bytes) {
    const auto bigEndian = utf16IsBigEndian(bytes);
    std::string text = bigEndian ? fromUtf16(bytes, *bigEndian) : fromUtf8OrWindows1252(bytes);
    if (text.find('\0') != std::string::npos)
        return std::nullopt;
    return withPlainLineEnds(std::move(text));
}

} // namespace shaderbake
