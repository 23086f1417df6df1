// Where a shared cache keeps its files. They are named as Bazel names them: "ac/HASH" and "cas/HASH".
#pragma once

#include "base/files.h"
#include "base/limits.h"

#include <memory>
#include <span>
#include <vector>

namespace shaderbake {

inline constexpr std::size_t mostBlobBytes = 64 * limits::mebibyte;

struct Blob {
    std::string name;
    /// Absent for a miss.
    std::optional<std::string> content{};
};

/// Works in batches, so that round trips overlap. A failure, unlike a miss, throws EnvironmentError with the cause.
class BlobStore {
public:
    virtual ~BlobStore() = default;
    /// Fills in the contents.
    virtual void get(std::span<Blob> blobs) = 0;
    virtual void put(std::span<const Blob> blobs) = 0;
};

struct HttpOptions {
    /// For one request.
    double timeoutSeconds = 5;
    std::string user{}, password{}, token{};
    /// Certificates to trust in place of the system's.
    std::string certificates{};
};

/// A folder that need not be written to must exist already.
std::unique_ptr<BlobStore> openFolderStore(const fs::path& folder, bool isReadOnly);
std::unique_ptr<BlobStore> openHttpStore(std::string url, HttpOptions options);

} // namespace shaderbake
