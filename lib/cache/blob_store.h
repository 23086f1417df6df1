// Where a shared cache keeps its files. They are named as Bazel names them: "ac/HASH" and "cas/HASH".
#pragma once

#include "base/errors.h"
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

/// The store fails whatever is asked of it, as opposed to refusing one kind of request.
struct StoreUnavailable : EnvironmentError {
    using EnvironmentError::EnvironmentError;
};

/// Works in batches, so that round trips overlap. A failure, unlike a miss, throws EnvironmentError with the cause.
class BlobStore {
public:
    virtual ~BlobStore() = default;
    /// Fills in the contents.
    virtual void get(std::span<Blob> blobs) = 0;
    virtual void put(std::span<const Blob> blobs) = 0;
    /// Trouble that did not stop the store from working, as a clause. Empty if there was none.
    virtual std::string trouble() const { return {}; }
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
