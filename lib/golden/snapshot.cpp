#include "golden/snapshot.h"

#include "bake/bake.h"
#include "bake/source_listing.h"
#include "base/decode.h"
#include "base/strings.h"
#include "compile/compile.h"
#include "golden/names.h"
#include "preview/sample.h"
#include "render/png_codec.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::golden {
namespace {

/// A program with this many permutations has goldens of them all. Unless the user says, none has more than the most.
constexpr std::size_t fewPermutations = 4, mostPermutations = 32;

std::string_view suffixOf(Target target) {
    return target == Target::Spirv ? ".spvasm" : target == Target::Glsl ? "" : extensionOf(target);
}

/// With no path of this machine, and no dependence on the working directory.
std::string portablePlace(const Location& location, const LoadedSuite& suite) {
    if (location.line > 0)
        return fmt::format("{}:{}:{}: ", location.assetPath, location.line, location.column);
    std::string file = location.assetPath;
    if (const std::string home = suite.home + "/"; file.starts_with(home))
        file.erase(0, home.size());
    return file.empty() || file == suite.home ? "" : file + ": ";
}

/// Suggestions are left out: they change with the names of unrelated files.
void recordFindings(Snapshot& snapshot, const Diagnostics& diagnostics, const LoadedSuite& suite) {
    std::multimap<std::tuple<std::string, std::uint32_t, std::uint32_t>, std::string> sorted;
    for (Diagnostic& finding : diagnostics.sorted()) {
        if (suite.settings.disabledCodes.contains(std::string(finding.code->name)))
            continue;
        if (suite.settings.warningsAreErrors && finding.severity == Severity::Warning)
            finding.severity = Severity::Error;
        const Location& at = finding.location;
        std::string text = printable(fmt::format("{}{}: {} [{}]", portablePlace(at, suite), nameOf(finding.severity),
                                                 finding.message, finding.code->name));
        if (!finding.setting.empty())
            text += "\n    with " + printable(finding.setting);
        for (const Note& note : finding.notes)
            text += "\n    " + printable(portablePlace(note.location, suite) + "note: " + note.message);
        sorted.emplace(std::tuple(at.line > 0 ? at.assetPath : "", at.line, at.column), text + "\n");
        finding.reproduce.clear();
        snapshot.findings.push_back(std::move(finding));
    }
    std::string listing;
    for (const auto& entry : sorted)
        listing += entry.second;
    if (!listing.empty())
        snapshot.files.insert(snapshot.files.begin(), {snapshot.prefix + "diagnostics.txt", listing});
}

std::string listProperties(const Program& program) {
    std::string text = printable(program.name()) + "\n";
    for (const auto& [heading, map] : {std::pair{"property", &program.properties},
                                       {"render state", &program.renderState},
                                       {"forced render state", &program.forcedRenderState}})
        for (const auto& [key, value] : *map)
            text += printable(fmt::format("{} {}: {}", heading, key, value)) + "\n";
    for (const Parameter& parameter : program.parameters)
        if (parameter.defaultValue)
            text += printable(fmt::format("default {}: {}", parameter.name, *parameter.defaultValue)) + "\n";
    return text;
}

class Recorder {
public:
    Recorder(const LoadedSuite& suite, LoadedSuite::Entry entry, const std::string& folder)
        : suite_(suite), program_(*entry.program), pack_(*entry.pack), snapshot_{program_.name(), folder + "/"} {}

    Snapshot run(const Rules& rules, render::Device* device) {
        const std::string source = names_.take("source");
        for (const StageSource& stage : program_.stages)
            addText(source + std::string(extensionOf(stage.stage)), listSource(program_, stage));
        const Selection selection = select();
        const Manifest manifest = bake({&selection, 1}, suite_.settings.bake, cache_, diagnostics_).manifest;
        std::string listing = listProperties(program_);
        std::vector<PictureCase> pictures;
        for (const Setting& setting : selection.settings) {
            const BakedPermutation* permutation = manifest.programs[0].find(setting);
            if (!permutation)
                continue;
            const std::string changes = describeSetting(program_.axes, setting);
            const std::string name = names_.take(changes.empty() ? "defaults" : changes);
            listing += fmt::format("\n{}\n", printable(changes.empty() ? name : settingFlags(program_.axes, setting)));
            for (const std::uint32_t stage : permutation->stages)
                listing += fmt::format("    {}\n", addStage(manifest.programs[0], stage, name));
            pictures.push_back({name, setting, {.values = preview::definedValues(pack_.project, program_)}});
        }
        addText("program.txt", listing);
        if (device && !diagnostics_.hasErrors())
            addPictures(std::move(pictures), rules.view, *device);
        recordFindings(snapshot_, diagnostics_, suite_);
        return std::move(snapshot_);
    }

private:
    struct PictureCase {
        std::string name;
        Setting setting;
        Preset given;
    };

    Selection select() {
        const Settings& settings = suite_.settings;
        if (settings.permutations)
            return selectPermutations(program_, {*settings.permutations, settings.budget}, diagnostics_);
        if (program_.selection.demand == SelectionPolicy::Demand::Presets)
            return selectPermutations(program_, {PermutationMode::Used}, diagnostics_);
        if (program_.selection.demand == SelectionPolicy::Demand::Defaults)
            return selectPermutations(program_, {PermutationMode::Default}, diagnostics_);
        return preview::selectSample(program_, fewPermutations,
                                     settings.budget == Settings{}.budget ? mostPermutations : settings.budget,
                                     diagnostics_);
    }

    void addText(const std::string& name, const std::string& content) {
        std::string text = decodeText(content).value_or(content);
        snapshot_.files.push_back({snapshot_.prefix + name, text.ends_with('\n') ? text : text + "\n"});
    }

    /// A stage that permutations share is kept once, under the name of the simplest. Returns that name.
    const std::string& addStage(const BakedProgram& baked, std::uint32_t index, const std::string& permutation) {
        const BakedStage& stage = baked.stages[index];
        const auto [entry, isNew] = stageNames_.try_emplace(index, permutation + std::string(extensionOf(stage.stage)));
        const std::string& name = entry->second;
        if (!isNew)
            return name;
        for (const Artifact& artifact : stage.artifacts) {
            const std::string content = cache_.read(artifact).value();
            addText(name + std::string(suffixOf(artifact.target)),
                    artifact.target == Target::Spirv   ? disassemble(content)
                    : infoOf(artifact.target).isBinary ? "sha256 " + artifact.hash.hex()
                                                       : content);
        }
        addText(name + ".json", toJson(stage.reflection));
        return name;
    }

    void addPictures(std::vector<PictureCase> pictures, const preview::View& view, render::Device& device) {
        Space space(program_);
        for (const Preset& preset : program_.presets)
            if (const Setting setting = settingOf(preset, program_);
                program_.technique == "Default" && !space.exclusionOf(setting))
                pictures.push_back({names_.take(preset.name), setting, preset});
        std::set<Setting> settings;
        for (const PictureCase& picture : pictures)
            settings.insert(picture.setting);
        const Selection selection{&program_, {settings.begin(), settings.end()}};
        const Manifest manifest = preview::roundTrip(
            bake({&selection, 1}, preview::forDrawing(suite_.settings.bake), cache_, diagnostics_).manifest);

        const BakedProgram& baked = manifest.programs[0];
        preview::TextureCache textures(pack_.assets, diagnostics_);
        for (const PictureCase& picture : pictures) {
            try {
                if (const BakedPermutation* permutation = baked.find(picture.setting))
                    snapshot_.files.push_back(
                        {snapshot_.prefix + picture.name + ".png",
                         render::encodePng(preview::drawPreview(
                             device,
                             {baked, *permutation, cache_, picture.given, program_.where, program_.dialect.keepsLayout},
                             view, textures))});
            } catch (const render::DrawError& error) {
                snapshot_.undrawable = error.what();
            }
        }
    }

    const LoadedSuite& suite_;
    const Program& program_;
    Pack& pack_;
    Snapshot snapshot_;
    Diagnostics diagnostics_;
    Cache cache_ = Cache::inMemory();
    FileNames names_;
    std::map<std::uint32_t, std::string> stageNames_;
};

} // namespace

Snapshot snapshotOfPack(const LoadedSuite& suite) {
    Snapshot snapshot;
    recordFindings(snapshot, suite.diagnostics, suite);
    return snapshot;
}

Snapshot snapshotOfProgram(const LoadedSuite& suite, LoadedSuite::Entry entry, const std::string& folder,
                           const Rules& rules, render::Device* device) {
    return Recorder(suite, entry, folder).run(rules, device);
}

} // namespace shaderbake::golden
