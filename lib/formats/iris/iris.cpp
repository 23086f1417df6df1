#include "formats/iris/iris.h"

#include "base/parallel.h"
#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/flow.h"
#include "formats/iris/programs.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view shadersFolder = "shaders/", propertiesFile = "shaders.properties";

std::string_view folderOf(std::string_view path) {
    return path.substr(0, path.size() < 2 ? 0 : path.rfind('/', path.size() - 2) + 1);
}

std::optional<Claim> claimShaderFile(const AssetRoot& tree, const std::string& file) {
    const std::string_view own = folderOf(file), above = folderOf(own);
    const std::string_view name = std::string_view(file).substr(own.size());
    if (name != propertiesFile && !parseEntryName(name))
        return std::nullopt;
    const bool isInDimension = isOneOf(own.substr(above.size()), "world0/ world-1/ world1/") ||
                               tree.contains(std::string(above) + "dimension.properties");
    const std::string_view shaders = isInDimension ? above : own, root = folderOf(shaders);
    if (shaders.substr(root.size()) == shadersFolder)
        return Claim{std::string(root.substr(0, root.empty() ? 0 : root.size() - 1))};
    // The user named the shaders folder itself.
    const bool isTop = shaders.empty() && (isInDimension || tree.contains(std::string(propertiesFile)) ||
                                           ("/" + tree.display(file)).ends_with("/shaders/" + file));
    return isTop ? std::optional(Claim{""}) : std::nullopt;
}

struct Made {
    const Entry* entry;
    Program program;
    std::unique_ptr<Review> review{};
};

/// By folder. In a thorough load, each program gains the faults that its review finds.
std::map<std::string, Dimension> reviewPrograms(std::vector<Made>& made, const Properties& properties,
                                                std::span<const FormatDirective> formats, const LoadOptions& load,
                                                Diagnostics& diagnostics) {
    parallelFor(made.size(), load.jobs, [&](std::size_t i) {
        auto& [entry, program, review] = made[i];
        try {
            review = std::make_unique<Review>(*entry, program, properties, formats);
            if (load.thorough)
                program.hazards = review->findHazards();
        } catch (const LogicTooLarge&) {
            review.reset();
        }
    });
    std::map<std::string, Dimension> dimensions;
    for (const auto& [entry, program, review] : made) {
        if (review)
            dimensions[entry->folder].push_back(review.get());
        else
            reportTooLarge(program, diagnostics);
    }
    return dimensions;
}

Preset withProfile(Preset choices, std::span<const Preset> profiles, const Options& options) {
    for (auto& [name, value] : choices.values)
        if (const auto option = options.find(name);
            (option == options.end() || option->second.kind == Axis::Kind::Switch) && isOneOf(toLower(value), "0 off"))
            value.clear();
    if (const Preset* profile = findNamed(profiles, choices.name))
        choices.values.insert(profile->values.begin(), profile->values.end());
    return choices;
}

Diagram diagramOf(const std::string& folder, const std::string& base, const Flow& flow) {
    const std::string name = folder.empty() ? "shaders" : folder.substr(0, folder.size() - 1);
    return {.name = name,
            .file = folder.empty() ? name : base + name,
            .text = drawFlowAsText(flow),
            .svg = drawFlowAsSvg(flow, name)};
}

void loadShaderPack(Pack& pack, std::span<const std::string> claimed, const LoadOptions& load,
                    Diagnostics& diagnostics) {
    const std::string base(claimed[0].starts_with(shadersFolder) ? shadersFolder : "");
    const std::string propertiesPath = base + std::string(propertiesFile);
    const std::vector<Property> lines = readProperties(
        pack.assets.exists(propertiesPath) ? pack.assets.load(propertiesPath, {}, diagnostics) : nullptr);
    ShaderFiles files(pack.assets, base);
    const std::vector<Entry> entries = findEntries(pack.assets, base, files, diagnostics);

    Options options = findOptions(files, entries, lines, diagnostics);
    const std::vector<Preset> profiles = readProfiles(lines, options, diagnostics);
    const Features features = Features::read(lines, diagnostics);
    const Properties properties(lines, options, features, diagnostics);
    const PackSettings settings{options, profiles, features, properties};
    const std::vector<FormatDirective> formats = readConstants(files, diagnostics);
    checkProperties(properties, features, entries, pack.assets, base, diagnostics);

    const auto isClaimed = [&](const auto& stage) {
        return std::ranges::count(claimed, stage.second->source->path()) > 0;
    };
    std::vector<Made> made;
    for (const Entry& entry : entries)
        if (std::ranges::any_of(entry.stages, isClaimed))
            if (auto program = makeProgram(entry, settings, diagnostics))
                made.push_back({&entry, std::move(*program)});
    if (load.thorough || load.wantsDiagrams) {
        const auto dimensions = reviewPrograms(made, properties, formats, load, diagnostics);
        for (const auto& [folder, dimension] : dimensions) {
            // A program that is missing here may be the one that writes a buffer.
            if (load.thorough && std::ranges::count(entries, folder, &Entry::folder) == std::ssize(dimension))
                checkUnwrittenReads(dimension, profiles, diagnostics);
            if (load.thorough)
                checkRaces(dimension, properties, diagnostics);
            if (load.wantsDiagrams)
                pack.diagrams.push_back(diagramOf(
                    folder, base, deriveFlow(dimension, properties, withProfile(load.shown, profiles, options))));
        }
    }
    for (Made& one : made)
        pack.programs.push_back(std::move(one.program));
    pack.otherFiles += lines.empty() ? 0U : 1U;
}

} // namespace

FrontEnd frontEnd() {
    return {"Iris shader packs", claimShaderFile, loadShaderPack, codes::all};
}

} // namespace shaderbake::iris
