#include "base/hash.h"

#include "base/errors.h"
#include "platform/sha256.h"

namespace shaderbake {
namespace {
constexpr std::string_view hexDigits = "0123456789abcdef";
}

Hash Hash::of(std::string_view content) {
    const auto digest = platform::sha256(content);
    if (!digest)
        throw EnvironmentError("cannot hash: this system's cryptography library offers no SHA-256");
    return {*digest};
}

std::optional<Hash> Hash::fromHex(std::string_view hex) {
    Hash hash;
    if (hex.size() != 2 * hash.bytes.size())
        return std::nullopt;
    for (std::size_t i = 0; i < hex.size(); ++i) {
        const char c = hex[i];
        if ((c < '0' || c > '9') && (c < 'a' || c > 'f'))
            return std::nullopt;
        hash.bytes[i / 2] = static_cast<std::uint8_t>(hash.bytes[i / 2] << 4 | (c <= '9' ? c - '0' : c - 'a' + 10));
    }
    return hash;
}

std::string Hash::hex() const {
    std::string text(2 * bytes.size(), '0');
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        text[2 * i] = hexDigits[bytes[i] >> 4];
        text[2 * i + 1] = hexDigits[bytes[i] & 15];
    }
    return text;
}

KeyBuilder& KeyBuilder::add(std::string_view tag, std::string_view value) {
    fields_.append(tag).append(" ").append(std::to_string(value.size())).append(" ").append(value);
    return *this;
}

KeyBuilder& KeyBuilder::add(std::string_view tag, std::uint64_t value) {
    return add(tag, std::to_string(value));
}

KeyBuilder& KeyBuilder::add(std::string_view tag, const Hash& value) {
    return add(tag, value.hex());
}

} // namespace shaderbake
