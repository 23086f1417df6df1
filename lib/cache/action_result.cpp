#include "cache/action_result.h"

namespace shaderbake {
namespace {

enum WireType : std::uint64_t { Varint = 0, Fixed64 = 1, Delimited = 2, Fixed32 = 5 };

std::string varint(std::uint64_t number) {
    std::string bytes;
    for (; number >= 0x80; number >>= 7)
        bytes += static_cast<char>(number | 0x80);
    return bytes + static_cast<char>(number);
}

std::string delimitedField(std::uint64_t number, const std::string& content) {
    return varint(number << 3 | Delimited) + varint(content.size()) + content;
}

std::optional<std::uint64_t> takeVarint(std::string_view& bytes) {
    std::uint64_t number = 0;
    for (int shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
        const std::uint64_t byte = static_cast<unsigned char>(bytes.front());
        bytes.remove_prefix(1);
        number |= (byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
    return std::nullopt;
}

/// Empty if it is not there.
std::string_view findDelimitedField(std::string_view message, std::uint64_t number) {
    while (const auto tag = takeVarint(message)) {
        const std::uint64_t type = *tag & 7;
        std::optional<std::uint64_t> size;
        if (type == Delimited)
            size = takeVarint(message);
        else if (type == Fixed32 || type == Fixed64)
            size = type == Fixed32 ? 4 : 8;
        else if (type == Varint && takeVarint(message))
            size = 0;
        if (!size || *size > message.size())
            break;
        if (*tag == (number << 3 | Delimited))
            return message.substr(0, *size);
        message.remove_prefix(*size);
    }
    return {};
}

} // namespace

std::string encodeActionResult(const Hash& output, std::size_t size) {
    const std::string digest = delimitedField(1, output.hex()) + varint(2 << 3 | Varint) + varint(size);
    return delimitedField(2, delimitedField(1, "stage") + delimitedField(2, digest));
}

std::optional<Hash> decodeActionResult(std::string_view bytes) {
    const std::string_view file = findDelimitedField(bytes, 2), digest = findDelimitedField(file, 2);
    return Hash::fromHex(findDelimitedField(digest, 1));
}

} // namespace shaderbake
