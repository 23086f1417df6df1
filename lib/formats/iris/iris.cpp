#include "formats/iris/iris.h"

#include "base/parallel.h"
#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/flow.h"
#include "formats/iris/programs.h"
#include "frontend/faults.h"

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

/// What all programs of a pack are made from.
struct ShaderPack {
    ShaderPack(Pack& pack, std::string_view anyFile, Diagnostics& diagnostics)
        : base(anyFile.starts_with(shadersFolder) ? shadersFolder : ""),
          lines(readProperties(pack.assets.exists(base + std::string(propertiesFile))
                                   ? pack.assets.load(base + std::string(propertiesFile), {}, diagnostics)
                                   : nullptr)),
          files(pack.assets, base), entries(findEntries(pack.assets, base, files, diagnostics)),
          options(findOptions(files, entries, lines, diagnostics)), profiles(readProfiles(lines, options, diagnostics)),
          features(Features::read(lines, diagnostics)), properties(lines, options, features, diagnostics),
          formats(readConstants(files, diagnostics)) {}

    /// The folder that holds the programs, relative to the asset root.
    const std::string base;
    const std::vector<Property> lines;
    ShaderFiles files;
    const std::vector<Entry> entries;
    Options options;
    const std::vector<Preset> profiles;
    const Features features;
    const Properties properties;
    const std::vector<FormatDirective> formats;
};

struct EntryProgram {
    const Entry* entry;
    Program* program;
    std::unique_ptr<Review> review{};
};

/// The pack's programs that come from these entries. A program's place is in its last stage.
std::vector<EntryProgram> programsOf(std::span<const Entry> entries, Pack& pack) {
    std::vector<EntryProgram> found;
    for (const Entry& entry : entries)
        for (Program& program : pack.programs)
            if (program.where.file == entry.stages.rbegin()->second->source)
                found.push_back({&entry, &program});
    return found;
}

enum class Hazards { Find, Skip };

/// By folder.
std::map<std::string, Dimension> reviewPrograms(std::span<EntryProgram> programs, const ShaderPack& shaders,
                                                Hazards hazards, unsigned threads, Diagnostics& diagnostics) {
    parallelFor(programs.size(), threads, [&](std::size_t i) {
        auto& [entry, program, review] = programs[i];
        try {
            review = std::make_unique<Review>(*entry, *program, shaders.properties, shaders.formats);
            if (hazards == Hazards::Find)
                program->hazards = review->findHazards();
        } catch (const LogicTooLarge&) {
            review.reset();
        }
    });
    std::map<std::string, Dimension> dimensions;
    for (const auto& [entry, program, review] : programs) {
        if (review)
            dimensions[entry->folder].push_back(review.get());
        else
            reportTooLarge(*program, diagnostics);
    }
    return dimensions;
}

Diagram diagramOf(const std::string& folder, const std::string& base, const Flow& flow) {
    const std::string name = folder.empty() ? "shaders" : folder.substr(0, folder.size() - 1);
    return {.name = name,
            .file = folder.empty() ? name : base + name,
            .text = drawFlowAsText(flow),
            .svg = drawFlowAsSvg(flow, name)};
}

/// Gives the pack a program for each entry, and lays each error in `faults` at those whose files it lies in.
void addPrograms(std::span<const Entry* const> entries, const PackSettings& settings,
                 const std::vector<Diagnostic>& faults, Pack& pack, Diagnostics& diagnostics) {
    std::map<std::string, std::vector<Diagnostic>> byFile;
    for (const Diagnostic& fault : faults)
        byFile[fault.severity == Severity::Error ? fault.location.assetPath : ""].push_back(fault);
    std::map<std::string, SharedFaults> laid;
    for (const Entry* entry : entries) {
        std::optional<Program> made;
        std::vector<Diagnostic> own =
            collectFaults(diagnostics, [&] { made = makeProgram(*entry, settings, diagnostics); });
        for (const auto& [stage, file] : entry->stages)
            for (const ShaderFile* part : hasErrors(faults) ? file->closure() : std::vector<const ShaderFile*>{})
                if (const auto found = byFile.find(part->source->path()); found != byFile.end())
                    laid.try_emplace(found->first, found->second).first->second.addTo(own);
        pack.programs.push_back(made ? std::move(*made) : Program{.file = entry->programName()});
        pack.programs.back().faultsIfChosen = std::move(own);
    }
    for (const auto& [file, inFile] : byFile)
        if (!laid.contains(file))
            SharedFaults(inFile).addTo(diagnostics);
}

void loadShaderPack(Pack& pack, std::span<const std::string> claimed, const LoadOptions& load,
                    Diagnostics& diagnostics) {
    std::unique_ptr<const ShaderPack> read;
    const std::vector<Diagnostic> faults =
        collectFaults(diagnostics, [&] { read = std::make_unique<ShaderPack>(pack, claimed[0], diagnostics); });
    const ShaderPack& shaders = *read;
    const PackSettings settings{shaders.options, shaders.profiles, shaders.features, shaders.properties,
                                load.thorough ? std::span(load.platforms) : std::span<const Platform>()};
    if (load.thorough && load.runsOn(Platform::MacOs))
        reportFeaturesBeyondMacOs(shaders.lines, diagnostics);
    checkProperties(shaders.properties, shaders.features, shaders.entries, pack.assets, shaders.base, diagnostics);

    const auto isClaimed = [&](const auto& stage) {
        return std::ranges::count(claimed, stage.second->source->path()) > 0;
    };
    std::vector<const Entry*> entries;
    for (const Entry& entry : shaders.entries)
        if (std::ranges::any_of(entry.stages, isClaimed))
            entries.push_back(&entry);
    addPrograms(entries, settings, faults, pack, diagnostics);
    pack.otherFiles += shaders.lines.empty() ? 0U : 1U;
    if (!load.thorough)
        return;

    std::vector<EntryProgram> programs = programsOf(shaders.entries, pack);
    for (const auto& [folder, dimension] : reviewPrograms(programs, shaders, Hazards::Find, load.jobs, diagnostics)) {
        // A program that is missing here may be the one that writes a buffer.
        if (std::ranges::count(shaders.entries, folder, &Entry::folder) == std::ssize(dimension))
            checkUnwrittenReads(dimension, shaders.profiles, diagnostics);
        checkRaces(dimension, shaders.properties, diagnostics);
    }
}

void drawShaderPack(Pack& pack, std::span<const std::string> claimed, Diagnostics& diagnostics) {
    Diagnostics reportedOnLoading;
    const ShaderPack shaders(pack, claimed[0], reportedOnLoading);
    std::vector<EntryProgram> programs = programsOf(shaders.entries, pack);
    // Every program has all the pack's options as parameters.
    Preset choices;
    for (const Parameter& parameter : programs.empty() ? std::span<Parameter>() : programs[0].program->parameters)
        if (parameter.pinned && !parameter.name.starts_with("program."))
            choices.values[parameter.name] = *parameter.pinned;
    for (const auto& [folder, dimension] : reviewPrograms(programs, shaders, Hazards::Skip, 1, diagnostics))
        pack.diagrams.push_back(diagramOf(folder, shaders.base, deriveFlow(dimension, shaders.properties, choices)));
}

} // namespace

FrontEnd frontEnd() {
    return {.looksFor = "Iris shader packs",
            .claim = claimShaderFile,
            .load = loadShaderPack,
            .codes = codes::all,
            .draw = drawShaderPack};
}

} // namespace shaderbake::iris
