#include "platform/sha256.h"

#include "platform/windows/win32.h"

#include <bcrypt.h>

#include <algorithm>

namespace shaderbake::platform {

std::optional<Sha256> sha256(std::string_view content) {
    // Opened once, since that costs far more than a hash. Threads may share it.
    static const BCRYPT_ALG_HANDLE algorithm = [] {
        BCRYPT_ALG_HANDLE opened = nullptr;
        ::BCryptOpenAlgorithmProvider(&opened, BCRYPT_SHA256_ALGORITHM, nullptr, 0);
        return opened;
    }();
    BCRYPT_HASH_HANDLE hash = nullptr;
    if (::BCryptCreateHash(algorithm, &hash, nullptr, 0, nullptr, 0, 0) < 0)
        return std::nullopt;
    bool succeeded = true;
    while (succeeded && !content.empty()) {
        const auto size = static_cast<ULONG>(std::min<std::size_t>(content.size(), MAXLONG));
        succeeded = ::BCryptHashData(hash, reinterpret_cast<UCHAR*>(const_cast<char*>(content.data())), size, 0) >= 0;
        content.remove_prefix(size);
    }
    Sha256 digest{};
    succeeded = succeeded && ::BCryptFinishHash(hash, digest.data(), static_cast<ULONG>(digest.size()), 0) >= 0;
    ::BCryptDestroyHash(hash);
    return succeeded ? std::optional(digest) : std::nullopt;
}

} // namespace shaderbake::platform
