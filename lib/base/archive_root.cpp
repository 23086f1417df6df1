#include "base/asset_root.h"
#include "base/assets.h"
#include "base/codes.h"
#include "base/limits.h"

#include <fmt/format.h>
#include <zip.h>

#include <mutex>

namespace shaderbake {
namespace {

using ZipHandle = std::unique_ptr<zip_t, decltype(&zip_discard)>;

struct ArchiveEntry {
    zip_uint64_t index, size;
    /// Whether its name in the archive is its asset path, and not another spelling such as "./a".
    bool isExact;
};

class ArchiveRoot final : public AssetRoot {
public:
    ArchiveRoot(std::filesystem::path file, ZipHandle zip, std::map<std::string, ArchiveEntry> entries)
        : file_(std::move(file)), zip_(std::move(zip)), entries_(std::move(entries)) {
        for (const auto& [path, entry] : entries_)
            if (!path.starts_with('.') && path.find("/.") == std::string::npos)
                files_.push_back(path);
    }

    bool contains(const std::string& path) const override { return entries_.contains(path); }

    AssetBytes read(const std::string& path, std::size_t mostBytes) const override {
        const auto found = entries_.find(path);
        if (found == entries_.end())
            return {};
        const zip_uint64_t index = found->second.index, size = found->second.size;
        if (size > mostBytes)
            return {AssetBytes::Status::TooLarge};

        const std::scoped_lock lock(mutex_);
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> entry(zip_fopen_index(zip_.get(), index, 0),
                                                                       zip_fclose);
        if (!entry)
            return {AssetBytes::Status::Unreadable, zip_strerror(zip_.get())};
        // Reading past the end makes libzip compare the checksum, and shows a size that lies.
        std::string content(size, '\0');
        char surplus = 0;
        const zip_int64_t count = zip_fread(entry.get(), content.data(), size);
        const zip_int64_t more = zip_fread(entry.get(), &surplus, 1);
        if (count < 0 || more < 0)
            return {AssetBytes::Status::Unreadable, zip_file_strerror(entry.get())};
        if (more > 0 || static_cast<zip_uint64_t>(count) != size)
            return {AssetBytes::Status::Unreadable, "it does not expand to the size that the archive states"};
        return {AssetBytes::Status::Read, std::move(content)};
    }

    const std::vector<std::string>& files() const override { return files_; }
    std::string display(const std::string& path) const override { return file_.generic_string() + "!/" + path; }
    std::filesystem::path onDisk(const std::string& /*path*/) const override { return file_; }

private:
    std::filesystem::path file_;
    ZipHandle zip_;
    std::map<std::string, ArchiveEntry> entries_;
    std::vector<std::string> files_;
    mutable std::mutex mutex_;
};

std::string whyNotOpened(int code) {
    if (code == ZIP_ER_NOZIP)
        return "it is truncated, or not a zip file";
    zip_error_t error;
    zip_error_init_with_code(&error, code);
    std::string text = zip_error_strerror(&error);
    zip_error_fini(&error);
    return text;
}

} // namespace

std::unique_ptr<AssetRoot> openArchive(const std::filesystem::path& file, Diagnostics& diagnostics) {
    const auto refuse = [&](const std::string& cause) {
        diagnostics.report(codes::badArchive, Location::ofFile(file.generic_string()),
                           "cannot use this archive: " + cause);
        return nullptr;
    };
    int error = 0;
    ZipHandle zip(zip_open(file.string().c_str(), ZIP_RDONLY, &error), zip_discard);
    if (!zip)
        return refuse(whyNotOpened(error));
    const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(zip.get(), 0));
    if (count > limits::archiveEntries)
        return refuse(fmt::format("it has more than the limit of {} entries", limits::archiveEntries));

    std::map<std::string, ArchiveEntry> entries;
    zip_uint64_t room = limits::archiveBytes;
    for (zip_uint64_t index = 0; index < count; ++index) {
        zip_stat_t status;
        if (zip_stat_index(zip.get(), index, 0, &status) != 0)
            return refuse(zip_strerror(zip.get()));
        const std::string_view name = status.name;
        // Dropbox lists the top folder itself.
        if (name == "/")
            continue;
        const auto path = normalizeAssetPath(name);
        if (!path || name.starts_with('/') || name.starts_with('\\') || name.find(':') == 1)
            return refuse(fmt::format("its entry '{}' names a path outside the archive", name));
        if (status.size > room)
            return refuse(fmt::format("it expands past the limit of {} MiB", limits::archiveBytes / limits::mebibyte));
        room -= status.size;
        if (name.ends_with('/') || name.ends_with('\\'))
            continue;
        // The games run on Java, which finds an entry by its exact name and takes the last of several.
        const ArchiveEntry entry{index, status.size, name == *path};
        if (ArchiveEntry& known = entries.try_emplace(*path, entry).first->second; entry.isExact || !known.isExact)
            known = entry;
    }
    return std::make_unique<ArchiveRoot>(file, std::move(zip), std::move(entries));
}

} // namespace shaderbake
