#pragma once

#include "base/asset_root.h"

#include <optional>
#include <set>

namespace shaderbake {

/// Folds ".", ".." and both kinds of slash, and drops a leading one. Nothing if the path climbs out of the root.
std::optional<std::string> normalizeAssetPath(std::string_view path);

/// The only way to the author's files: looks paths up in the asset roots, in order, and owns the text it reads.
/// The roots must outlive it, and it must outlive every Span. For one thread at a time.
class Assets {
public:
    explicit Assets(std::vector<const AssetRoot*> roots) : roots_(std::move(roots)) {}

    /// The decoded text. Null after reporting why at `reference`, the place that names the file.
    const SourceFile* load(std::string_view path, Span reference, Diagnostics& diagnostics);
    /// The bytes of an image or other binary file, on the same terms.
    std::optional<std::string> loadBytes(std::string_view path, Span reference, Diagnostics& diagnostics);

    bool exists(std::string_view path) const;
    /// The file that `path` names if letter case is ignored.
    std::optional<std::string> findIgnoringCase(std::string_view path) const;
    /// Advice for a file that is missing.
    std::string suggestFor(std::string_view path) const;

    /// Keeps text that is in no file, such as a generated definition, so that Spans can point into it.
    const SourceFile& adopt(const std::string& name, std::string text);

    const std::vector<const AssetRoot*>& roots() const { return roots_; }
    /// Every file on disk that was read.
    const std::set<std::filesystem::path>& filesRead() const { return filesRead_; }

private:
    struct Found {
        const AssetRoot* root;
        std::string path, bytes;
    };
    std::optional<Found> read(std::string_view path, std::size_t mostBytes, Span reference, Diagnostics& diagnostics);
    void reportMissing(const std::string& path, const Location& where, Diagnostics& diagnostics) const;

    std::vector<const AssetRoot*> roots_;
    std::deque<SourceFile> texts_;
    std::map<std::string, const SourceFile*, std::less<>> loaded_;
    std::set<std::filesystem::path> filesRead_;
};

} // namespace shaderbake
