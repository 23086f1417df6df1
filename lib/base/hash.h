#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace shaderbake {

/// A SHA-256 digest.
struct Hash {
    std::array<std::uint8_t, 32> bytes{};

    static Hash of(std::string_view content);
    static std::optional<Hash> fromHex(std::string_view hex);
    std::string hex() const;
    auto operator<=>(const Hash&) const = default;
};

/// Hashes tagged fields. Each carries its length, so no two sequences of fields run together alike.
class KeyBuilder {
public:
    KeyBuilder& add(std::string_view tag, std::string_view value);
    KeyBuilder& add(std::string_view tag, std::uint64_t value);
    KeyBuilder& add(std::string_view tag, const Hash& value);
    Hash finish() const { return Hash::of(fields_); }

private:
    std::string fields_;
};

} // namespace shaderbake

template <>
struct std::hash<shaderbake::Hash> {
    std::size_t operator()(const shaderbake::Hash& digest) const noexcept {
        std::size_t value = 0;
        std::memcpy(&value, digest.bytes.data(), sizeof value);
        return value;
    }
};
