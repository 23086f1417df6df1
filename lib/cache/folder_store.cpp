#include "base/errors.h"
#include "cache/blob_store.h"

namespace shaderbake {
namespace {

class FolderStore final : public BlobStore {
public:
    explicit FolderStore(fs::path folder) : folder_(std::move(folder)) {}

    void get(std::span<Blob> blobs) override {
        for (Blob& blob : blobs) {
            const fs::path path = folder_ / blob.name;
            std::error_code error;
            const std::uintmax_t size = fs::file_size(path, error);
            if (error == std::errc::permission_denied)
                throw EnvironmentError("cannot read '" + path.string() + "': " + error.message());
            // An oversized file comes back empty, and so counts as damaged.
            if (!error)
                blob.content = size > mostBlobBytes ? "" : readFile(path);
        }
    }

    void put(std::span<const Blob> blobs) override {
        for (const Blob& blob : blobs)
            writeFileAtomically(folder_ / blob.name, *blob.content);
    }

private:
    fs::path folder_;
};

} // namespace

std::unique_ptr<BlobStore> openFolderStore(const fs::path& folder, bool isReadOnly) {
    if (!isReadOnly)
        createFolders(folder);
    else if (std::error_code ignored; !fs::is_directory(folder, ignored))
        throw EnvironmentError("there is no such folder");
    return std::make_unique<FolderStore>(folder);
}

} // namespace shaderbake
