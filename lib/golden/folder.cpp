#include "golden/folder.h"

#include "base/assets.h"
#include "base/decode.h"
#include "base/errors.h"
#include "base/json.h"
#include "base/json_writer.h"
#include "base/limits.h"
#include "base/strings.h"

#include <fmt/format.h>

namespace shaderbake::golden {
namespace {

constexpr std::int64_t indexVersion = 1;

Index parseIndex(std::string text, const std::string& name) {
    const SourceFile file(name, name, std::move(text));
    Diagnostics faults;
    const Json json = parseJson(file, faults).value_or(Json{});
    const Json* version = json.required("version", Json::Kind::Number, faults);
    if (version && parseInteger(version->text) > indexVersion)
        throw EnvironmentError(fmt::format("cannot read '{}': it has version {}, and this shaderbake reads up to {}",
                                           name, version->text, indexVersion));
    const Json* files = json.required("files", Json::Kind::Array, faults);
    const Json* tools = json.required("tools", Json::Kind::Object, faults);
    const Json* options = json.required("options", Json::Kind::Object, faults);
    const Json* hasErrors = json.required("hasErrors", Json::Kind::Boolean, faults);
    if (faults.hasErrors())
        throw DamagedIndex(fmt::format("cannot read '{}': {}; after a merge, take either side and run --update", name,
                                       faults.all()[0].message));
    Index index{.hasErrors = hasErrors->isTrue()};
    const Json* checks = json.find("checks");
    index.checks = checks ? parseInteger(checks->text).value_or(1) : 1;
    for (const Json& tool : tools->items)
        index.tools[tool.name] = tool.text;
    for (const Json& option : options->items)
        index.options[option.name] = option.text;
    for (const Json& entry : files->items) {
        if (entry.text.empty() || normalizeAssetPath(entry.text) != entry.text)
            throw DamagedIndex(fmt::format("cannot read '{}': '{}' is not a file in its folder", name, entry.text));
        index.files.insert(entry.text);
    }
    return index;
}

std::string spellIndex(const Index& index) {
    JsonWriter json;
    json.object().field("version", std::uint64_t{indexVersion});
    for (const auto& [key, map] : {std::pair{"tools", &index.tools}, {"options", &index.options}}) {
        json.key(key).object();
        for (const auto& [name, value] : *map)
            json.field(name, value);
        json.end();
    }
    json.key("hasErrors")
        .boolean(index.hasErrors)
        .field("checks", static_cast<std::uint64_t>(index.checks))
        .key("files")
        .array();
    for (const std::string& file : index.files)
        json.string(file);
    return json.end().end().take() + "\n";
}

} // namespace

Folder::Folder(fs::path path) : path_(std::move(path)), root_(openFolder(path_)) {
    if (auto text = read(std::string(indexName)))
        index_ = parseIndex(std::move(*text), display(std::string(indexName)));
}

std::optional<std::string> Folder::read(const std::string& file) const {
    AssetBytes bytes = root_->read(file, limits::binaryFileBytes);
    if (bytes.status == AssetBytes::Status::Missing)
        return std::nullopt;
    if (bytes.status != AssetBytes::Status::Read)
        throw EnvironmentError(fmt::format("cannot read '{}': {}", display(file),
                                           bytes.status == AssetBytes::Status::Outside    ? "it links out of its folder"
                                           : bytes.status == AssetBytes::Status::TooLarge ? "it is too large"
                                                                                          : bytes.content));
    return isPicture(file) ? bytes.content : decodeText(bytes.content).value_or(bytes.content);
}

fs::path Folder::locate(const std::string& file) const {
    fs::path path = path_ / file;
    if (!isWithin(realPath(fs::absolute(path).parent_path()), realPath(path_)))
        throw EnvironmentError(fmt::format("cannot change '{}': it links out of its folder", display(file)));
    return path;
}

void Folder::write(const std::string& file, std::string_view content) const {
    writeFileAtomically(locate(file), content);
}

void Folder::remove(const std::string& file) const {
    const fs::path path = locate(file);
    if (!fs::is_regular_file(path))
        return;
    fs::remove(path);
    if (file.find('/') != std::string::npos && fs::is_empty(path.parent_path()))
        fs::remove(path.parent_path());
}

void Folder::saveIndex(Index index) {
    if (index_ != index)
        write(std::string(indexName), spellIndex(index));
    index_ = std::move(index);
}

} // namespace shaderbake::golden
