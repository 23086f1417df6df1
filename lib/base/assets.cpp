#include "base/assets.h"

#include "base/codes.h"
#include "base/decode.h"
#include "base/limits.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {

std::optional<std::string> normalizeAssetPath(std::string_view path) {
    std::string slashed(path);
    std::ranges::replace(slashed, '\\', '/');
    std::vector<std::string> parts;
    for (const std::string_view part : split(slashed, '/')) {
        if (part == ".." && parts.empty())
            return std::nullopt;
        if (part == "..")
            parts.pop_back();
        else if (!part.empty() && part != ".")
            parts.emplace_back(part);
    }
    return join(parts, "/");
}

const SourceFile* Assets::load(std::string_view path, Span reference, Diagnostics& diagnostics) {
    if (const auto known = loaded_.find(normalizeAssetPath(path).value_or("")); known != loaded_.end())
        return known->second;
    const auto found = read(path, limits::fileBytes, reference, diagnostics);
    if (!found)
        return nullptr;
    const std::string display = found->root->display(found->path);
    auto text = decodeText(found->bytes);
    if (!text) {
        diagnostics.report(codes::unreadableFile, reference.file ? Location::of(reference) : Location::ofFile(display),
                           fmt::format("'{}' is not text: it holds zero bytes", found->path));
        return nullptr;
    }
    return loaded_[found->path] =
               &texts_.emplace_back(found->path, display, std::move(*text), encodingOf(found->bytes));
}

std::optional<std::string> Assets::loadBytes(std::string_view path, Span reference, Diagnostics& diagnostics) {
    auto found = read(path, limits::binaryFileBytes, reference, diagnostics);
    return found ? std::optional(std::move(found->bytes)) : std::nullopt;
}

bool Assets::exists(std::string_view path) const {
    const auto normal = normalizeAssetPath(path);
    return normal && std::ranges::any_of(roots_, [&](const AssetRoot* root) { return root->contains(*normal); });
}

std::optional<std::string> Assets::findIgnoringCase(std::string_view path) const {
    const std::string wanted = toLower(normalizeAssetPath(path).value_or(""));
    for (const AssetRoot* root : roots_)
        for (const std::string& file : root->files())
            if (file.size() == wanted.size() && toLower(file) == wanted)
                return file;
    return std::nullopt;
}

std::string Assets::suggestFor(std::string_view path) const {
    const std::string ending = fmt::format("/{}", path.substr(path.rfind('/') + 1));
    std::string near, elsewhere;
    for (const AssetRoot* root : roots_) {
        near = near.empty() ? didYouMean(path, root->files()) : near;
        for (const std::string& file : root->files())
            if (elsewhere.empty() && (file.ends_with(ending) || file == ending.substr(1)))
                elsewhere = fmt::format("paths start at an asset root; did you mean '{}'?", file);
    }
    const std::string& guess = near.empty() ? elsewhere : near;
    if (!path.starts_with("Common/"))
        return guess;
    const bool hasEngine = exists("Common/ShaderLib/GLSLCompat.glsllib");
    return fmt::format("{}{}{}", guess, guess.empty() ? "" : " If not: ",
                       hasEngine ? "it may be in another version, or in another of the engine's jars, such as "
                                   "jme3-effects.jar or jme3-terrain.jar: add that with -I"
                                 : "files under Common/ come with the engine, so add its jar with -I jme3-core.jar");
}

const SourceFile& Assets::adopt(const std::string& name, std::string text) {
    return texts_.emplace_back(name, name, std::move(text));
}

std::optional<Assets::Found> Assets::read(std::string_view path, std::size_t mostBytes, Span reference,
                                          Diagnostics& diagnostics) {
    const auto where = [&](const std::string& name) {
        return reference.file ? Location::of(reference) : Location::ofFile(name);
    };
    const auto normal = normalizeAssetPath(path);
    if (!normal) {
        diagnostics
            .report(codes::outsideRoot, where(std::string(path)), fmt::format("'{}' is outside the asset roots", path))
            .withHelp("paths start at an asset root; add the file's folder as one with -I");
        return std::nullopt;
    }
    for (const AssetRoot* root : roots_) {
        AssetBytes bytes = root->read(*normal, mostBytes);
        const auto refuse = [&](const Code& code, const std::string& why) {
            diagnostics.report(code, where(root->display(*normal)), fmt::format("'{}' {}", *normal, why));
            return std::nullopt;
        };
        switch (bytes.status) {
        case AssetBytes::Status::Missing:
            continue;
        case AssetBytes::Status::Outside:
            return refuse(codes::outsideRoot, "is a link that leads outside the asset root");
        case AssetBytes::Status::TooLarge:
            return refuse(codes::overLimit,
                          fmt::format("is larger than the limit of {} MiB", mostBytes / limits::mebibyte));
        case AssetBytes::Status::Unreadable:
            return refuse(codes::unreadableFile, "cannot be read: " + bytes.content);
        case AssetBytes::Status::Read:
            if (auto file = root->onDisk(*normal); !file.empty())
                filesRead_.insert(std::move(file));
            return Found{root, *normal, std::move(bytes.content)};
        }
    }
    reportMissing(*normal, where(*normal), diagnostics);
    return std::nullopt;
}

void Assets::reportMissing(const std::string& path, const Location& where, Diagnostics& diagnostics) const {
    if (const auto actual = findIgnoringCase(path))
        diagnostics
            .report(codes::wrongCase, where, fmt::format("'{}' differs in letter case from the file's name", path))
            .withHelp(fmt::format("did you mean '{}'? Case matters on Linux and inside archives", *actual));
    else
        diagnostics.report(codes::missingFile, where, fmt::format("cannot find '{}'", path)).withHelp(suggestFor(path));
}

} // namespace shaderbake
