#include "base/asset_root.h"
#include "base/errors.h"
#include "base/files.h"
#include "base/strings.h"

#include <algorithm>
#include <mutex>

namespace shaderbake {
namespace {

class FolderRoot final : public AssetRoot {
public:
    explicit FolderRoot(const fs::path& folder) : folder_(folder), real_(realPath(folder)) {}

    bool contains(const std::string& path) const override { return isFile(path) && !hasOtherCase(path); }

    AssetBytes read(const std::string& path, std::size_t mostBytes) const override {
        std::error_code error;
        const fs::path target = platform::canonical(real_ / path, error);
        if (error == std::errc::permission_denied)
            return {AssetBytes::Status::Unreadable, error.message()};
        if (!error && !isWithin(target, real_))
            return {AssetBytes::Status::Outside};
        if (error || !fs::is_regular_file(target, error) || hasOtherCase(path))
            return {};
        if (fs::file_size(target, error) > mostBytes)
            return {AssetBytes::Status::TooLarge};
        try {
            auto content = readFile(target);
            return content ? AssetBytes{AssetBytes::Status::Read, std::move(*content)} : AssetBytes{};
        } catch (const EnvironmentError& failure) {
            return {AssetBytes::Status::Unreadable, failure.what()};
        }
    }

    const std::vector<std::string>& files() const override {
        std::call_once(listed_, [this] { list(); });
        return files_;
    }

    std::string display(const std::string& path) const override { return onDisk(path).generic_string(); }
    fs::path onDisk(const std::string& path) const override { return (folder_ / path).lexically_normal(); }

private:
    bool isFile(const std::string& path) const {
        std::error_code ignored;
        return fs::is_regular_file(real_ / path, ignored);
    }

    /// Windows and macOS open a file under any letter case, but the pack must work on Linux and in an archive too.
    bool hasOtherCase(const std::string& path) const {
        const std::string lower = toLower(path);
        const bool mayIgnoreCase = isFile(path == lower ? toUpper(path) : lower);
        return mayIgnoreCase && !std::ranges::binary_search(files(), path) &&
               std::ranges::any_of(files(), [&](const std::string& file) { return toLower(file) == lower; });
    }

    void list() const {
        std::error_code error;
        const std::size_t prefix = (real_ / "").generic_string().size();
        fs::recursive_directory_iterator entry(real_, fs::directory_options::skip_permission_denied, error);
        for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
            std::error_code ignored;
            if (isHidden(entry->path()) || (entry->is_directory(ignored) && platform::isLink(entry->path())))
                entry.disable_recursion_pending();
            else if (entry->is_regular_file(ignored))
                files_.push_back(entry->path().generic_string().substr(prefix));
        }
        if (error)
            throw EnvironmentError("cannot list '" + folder_.string() + "': " + error.message());
        std::ranges::sort(files_);
    }

    fs::path folder_, real_;
    mutable std::once_flag listed_;
    mutable std::vector<std::string> files_;
};

} // namespace

std::unique_ptr<AssetRoot> openFolder(const fs::path& folder) {
    return std::make_unique<FolderRoot>(folder);
}

} // namespace shaderbake
