#include "formats/iris/entries.h"

#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/property_file.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

using EntryMap = std::map<std::pair<std::string, EntryName>, Entry>;

/// Each dimension's folder, and whether it also serves the dimensions that have none.
std::map<std::string, bool> findDimensions(Assets& assets, const std::string& base, Diagnostics& diagnostics) {
    const std::string path = base + "dimension.properties";
    if (!assets.exists(path))
        return {{"world0/", true}, {"world-1/", false}, {"world1/", false}};
    constexpr std::string_view prefix = "dimension.";
    std::map<std::string, bool> folders;
    for (const Property& property : readProperties(assets.load(path, {}, diagnostics)))
        if (property.key.starts_with(prefix))
            folders[fmt::format("{}/", property.key.substr(prefix.size()))] =
                std::ranges::count(property.words, "*") + std::ranges::count(property.words, "*:*") > 0;
    return folders;
}

/// Empty if Iris runs it.
std::string whyIgnored(const Entry& entry, const EntryMap& all) {
    if (entry.name.isDraw)
        return entry.stages.contains(glsl::Stage::Fragment) ? "" : fmt::format("there is no {}.fsh", entry.name.pass);
    EntryName earlier = entry.name;
    for (earlier.letter = 'a'; earlier.letter < entry.name.letter; ++earlier.letter)
        if (!all.contains({entry.folder, earlier}))
            return fmt::format("it stops at the first missing letter, and there is no {}.csh", earlier.stem());
    return {};
}

} // namespace

std::vector<Entry> findEntries(Assets& assets, const std::string& base, ShaderFiles& files, Diagnostics& diagnostics) {
    const std::map<std::string, bool> dimensions = findDimensions(assets, base, diagnostics);
    EntryMap all;
    bool usesRoot = true;
    for (const std::string& file : assets.roots()[0]->files()) {
        if (!file.starts_with(base) || !stageOfFile(file))
            continue;
        const std::string path = file.substr(base.size()), folder = path.substr(0, path.rfind('/') + 1);
        if (!folder.empty() && !dimensions.contains(folder))
            continue;
        const std::string fileName = path.substr(folder.size());
        const auto name = parseEntryName(fileName);
        if (const std::size_t zero = fileName.find("0.");
            !name && zero != std::string::npos && parseEntryName(std::string(fileName).erase(zero, 1)))
            diagnostics
                .report(codes::neverRuns, Location{assets.roots()[0]->display(file), file},
                        fmt::format("Iris never runs {}: passes are numbered from 1 to 99", fileName))
                .withHelp("the first pass has no number");
        if (const ShaderFile* loaded = name ? files.load(path, {}, diagnostics) : nullptr) {
            all.try_emplace({folder, *name}, Entry{folder, *name}).first->second.stages[*stageOfFile(file)] = loaded;
            usesRoot = usesRoot && (folder.empty() || !dimensions.at(folder));
        }
    }
    std::vector<Entry> entries;
    for (const auto& [key, entry] : all) {
        if (entry.folder.empty() && !usesRoot)
            continue;
        const SourceFile& first = *entry.stages.begin()->second->source;
        if (const std::string why = whyIgnored(entry, all); why.empty())
            entries.push_back(entry);
        else if (!entry.name.isDraw || !assets.exists(base + entry.programName() + ".fsh"))
            diagnostics.report(codes::neverRuns, Location{first.display(), first.path()},
                               fmt::format("Iris never runs {}: {}", entry.programName(), why));
    }
    return entries;
}

} // namespace shaderbake::iris
