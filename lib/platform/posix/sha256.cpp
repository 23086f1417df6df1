#include "platform/sha256.h"

#include <openssl/evp.h>

namespace shaderbake::platform {

std::optional<Sha256> sha256(std::string_view content) {
    // Fetched once: OpenSSL 3 would otherwise take a lock to look the algorithm up on every call.
    static const EVP_MD* const algorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
    Sha256 digest{};
    if (EVP_Digest(content.data(), content.size(), digest.data(), nullptr, algorithm, nullptr) != 1)
        return std::nullopt;
    return digest;
}

} // namespace shaderbake::platform
