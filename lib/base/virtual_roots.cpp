#include "base/asset_root.h"

#include <algorithm>

namespace shaderbake {
namespace {

class MemoryRoot final : public AssetRoot {
public:
    MemoryRoot(std::string displayPrefix, std::map<std::string, std::string> contents)
        : displayPrefix_(std::move(displayPrefix)), contents_(std::move(contents)) {
        for (const auto& entry : contents_)
            files_.push_back(entry.first);
    }

    bool contains(const std::string& path) const override { return contents_.contains(path); }
    AssetBytes read(const std::string& path, std::size_t mostBytes) const override {
        const auto found = contents_.find(path);
        if (found == contents_.end())
            return {};
        if (found->second.size() > mostBytes)
            return {AssetBytes::Status::TooLarge};
        return {AssetBytes::Status::Read, found->second};
    }
    const std::vector<std::string>& files() const override { return files_; }
    std::string display(const std::string& path) const override { return displayPrefix_ + path; }
    std::filesystem::path onDisk(const std::string& /*path*/) const override { return {}; }

private:
    std::string displayPrefix_;
    std::map<std::string, std::string> contents_;
    std::vector<std::string> files_;
};

class SubfolderRoot final : public AssetRoot {
public:
    SubfolderRoot(const AssetRoot& whole, const std::string& folder)
        : whole_(whole), prefix_(folder.empty() ? "" : folder + "/") {
        for (const std::string& file : whole.files())
            if (file.starts_with(prefix_))
                files_.push_back(file.substr(prefix_.size()));
    }

    bool contains(const std::string& path) const override { return whole_.contains(prefix_ + path); }
    AssetBytes read(const std::string& path, std::size_t mostBytes) const override {
        return whole_.read(prefix_ + path, mostBytes);
    }
    const std::vector<std::string>& files() const override { return files_; }
    std::string display(const std::string& path) const override { return whole_.display(prefix_ + path); }
    std::filesystem::path onDisk(const std::string& path) const override { return whole_.onDisk(prefix_ + path); }

private:
    const AssetRoot& whole_;
    std::string prefix_;
    std::vector<std::string> files_;
};

class OverlayRoot final : public AssetRoot {
public:
    OverlayRoot(std::unique_ptr<AssetRoot> under, std::map<std::string, std::string> files)
        : under_(std::move(under)), over_("", std::move(files)) {
        std::ranges::set_union(under_->files(), over_.files(), std::back_inserter(files_));
    }

    bool contains(const std::string& path) const override { return over_.contains(path) || under_->contains(path); }
    AssetBytes read(const std::string& path, std::size_t mostBytes) const override {
        return over_.contains(path) ? over_.read(path, mostBytes) : under_->read(path, mostBytes);
    }
    const std::vector<std::string>& files() const override { return files_; }
    std::string display(const std::string& path) const override { return under_->display(path); }
    std::filesystem::path onDisk(const std::string& path) const override { return under_->onDisk(path); }

private:
    std::unique_ptr<AssetRoot> under_;
    MemoryRoot over_;
    std::vector<std::string> files_;
};

} // namespace

std::unique_ptr<AssetRoot> withOverlay(std::unique_ptr<AssetRoot> root, std::map<std::string, std::string> files) {
    return files.empty() ? std::move(root) : std::make_unique<OverlayRoot>(std::move(root), std::move(files));
}

std::unique_ptr<AssetRoot> openMemory(std::string displayPrefix, std::map<std::string, std::string> files) {
    return std::make_unique<MemoryRoot>(std::move(displayPrefix), std::move(files));
}

std::unique_ptr<AssetRoot> openSubfolder(const AssetRoot& whole, const std::string& folder) {
    return std::make_unique<SubfolderRoot>(whole, folder);
}

} // namespace shaderbake
