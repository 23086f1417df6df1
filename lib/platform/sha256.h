#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace shaderbake::platform {

using Sha256 = std::array<std::uint8_t, 32>;

/// By OpenSSL, or on Windows by the system. Nothing if that library is set up to refuse.
std::optional<Sha256> sha256(std::string_view content);

} // namespace shaderbake::platform
