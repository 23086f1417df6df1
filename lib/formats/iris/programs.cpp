#include "formats/iris/programs.h"

#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/engine_builds.h"
#include "formats/iris/prologue.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

/// at_velocity is OptiFine's, which packs also serve.
constexpr std::string_view attributeNames = "vaPosition vaColor vaNormal vaUV0 vaUV1 vaUV2 mc_Entity mc_midTexCoord "
                                            "mc_chunkFade at_tangent at_midBlock at_velocity dhMaterialId";

Parameter parameterOf(const Axis& axis) {
    const bool isSwitch = axis.kind == Axis::Kind::Switch;
    const std::string& label = axis.values[axis.defaultValue].label;
    return {.name = axis.name,
            .kind = isSwitch ? Parameter::Kind::Boolean : Parameter::Kind::Other,
            .type = isSwitch ? "switch" : "option",
            .defaultValue = label.empty() ? "false" : label};
}

class ProgramMaker {
public:
    ProgramMaker(const Entry& entry, const PackSettings& pack) : entry_(entry), pack_(pack) {
        for (const auto& [stage, file] : entry.stages) {
            for (const ShaderFile* part : file->closure()) {
                names_.insert(part->names.begin(), part->names.end());
                for (const OptionLine& line : part->options)
                    defined_.insert(line.name);
                program_.dialect.version.number =
                    std::max({program_.dialect.version.number, part->version, lowestVersion});
            }
        }
        if (needsStockVertexStage())
            for (const glsl::Token& token : glsl::tokenize(stockVertexStage))
                names_.insert(token.text);
    }

    Program run() {
        const SourceFile& last = *entry_.stages.rbegin()->second->source;
        program_.file = entry_.programName();
        program_.where = Span::of(last, last.line(1));
        program_.selection = {SelectionPolicy::Demand::Defaults, /*isOptional=*/true, /*sharesBudget=*/true};
        program_.dialect.preprocessor = glsl::PreprocessorRules::C;
        program_.dialect.repairs = repairsOfIris();
        program_.dialect.worldPrefix = "";
        program_.dialect.fixedFunctionPrefix = "iris_";
        for (const std::string_view name : splitWords(attributeNames))
            program_.providedAttributes.emplace_back(name);
        program_.dialect.positionAttribute =
            names_.contains("vaPosition") && !names_.contains("gl_Vertex") ? "vaPosition" : positionAttribute;
        addExclusions();
        addAxes();
        addProfiles();
        if (needsStockVertexStage())
            startStage(Stage::Vertex, program_.where).append(stockVertexStage, program_.where);
        for (const auto& [stage, file] : entry_.stages)
            paste(*file, startStage(stage, Span::of(*file->source, file->source->line(1))));
        if (!pack_.judgedPlatforms.empty())
            addEngineBuilds(program_, entry_, pack_.judgedPlatforms);
        return std::move(program_);
    }

private:
    bool needsStockVertexStage() const { return entry_.name.isDraw && !entry_.stages.contains(Stage::Vertex); }
    bool drawsDistantTerrain() const { return entry_.name.pass.starts_with("dh_"); }

    void addExclusions() {
        if (auto exclusion = pack_.properties.exclusionOf(entry_.folder + entry_.name.stem()))
            program_.exclusions.push_back(std::move(*exclusion));
        // Iris builds these only where there is a shadow map, which switching the shadow program off is meant to spare.
        if (auto noShadows = pack_.properties.exclusionOf(entry_.folder + "shadow");
            noShadows && entry_.name.phase == Phase::ShadowComposite)
            program_.exclusions.push_back(std::move(*noShadows));
        if (drawsDistantTerrain())
            program_.exclusions.push_back({Condition::negation(Condition::isSet(std::string(distantHorizons))),
                                           "only Distant Horizons runs this program", program_.where});
        // Where macOS is asked for, a compute program that the pack leaves on there is a fault.
        if (!entry_.name.isDraw && std::ranges::count(pack_.judgedPlatforms, Platform::MacOs) == 0)
            program_.exclusions.push_back({{.kind = Condition::Kind::Equals,
                                            .name = std::string(platformAxis),
                                            .value = std::string(macPlatform)},
                                           "macOS has no compute shaders",
                                           program_.where});
    }

    /// What decides whether the program runs, or how large its buffers are, is an axis even if its code is silent.
    std::set<std::string> testedByProperties() const {
        std::vector<Condition> conditions;
        if (names_.contains("buffer"))
            conditions = pack_.properties.conditionsOf("bufferObject.");
        for (const Exclusion& exclusion : program_.exclusions)
            conditions.push_back(exclusion.when);
        std::set<std::string> names;
        for (const Condition& condition : conditions)
            for (const Condition* test : condition.tests())
                names.insert(test->name);
        return names;
    }

    void addAxes() {
        const std::set<std::string> tested = testedByProperties();
        for (Axis& axis : environmentAxes(pack_.features, Reader::Glsl)) {
            if (pack_.options.contains(axis.name))
                continue;
            if (axis.name == distantHorizons && drawsDistantTerrain())
                axis.defaultValue = 1;
            axis.where = program_.where;
            program_.parameters.push_back(parameterOf(axis));
            const auto isNamed = [&](const AxisValue& value) {
                return std::ranges::any_of(value.defines,
                                           [&](const auto& macro) { return names_.contains(macro.name); });
            };
            if (tested.contains(axis.name) || std::ranges::any_of(axis.values, isNamed))
                program_.axes.push_back(std::move(axis));
        }
        // In the author's order, which keeps options that are tested together close, and their formulas small.
        std::vector<const Axis*> used;
        for (const auto& [name, axis] : pack_.options) {
            program_.parameters.push_back(parameterOf(axis));
            if (tested.contains(name) || (defined_.contains(name) && names_.contains(name))) {
                used.push_back(&axis);
                rewritten_.insert(name);
            }
        }
        std::ranges::sort(used, {}, [](const Axis* axis) {
            return std::pair<std::string_view, std::uint32_t>(axis->where.file->path(), axis->where.offset);
        });
        for (const Axis* axis : used)
            program_.axes.push_back(*axis);
    }

    void addProfiles() {
        const std::string ownSwitch = "program." + entry_.name.stem();
        for (const Preset& profile : pack_.profiles) {
            Preset& preset = program_.presets.emplace_back(Preset{.name = profile.name, .file = profile.file});
            for (const auto& [name, value] : profile.values)
                if (pack_.options.contains(name))
                    preset.values[name] = value;
            if (!profile.values.contains("program." + entry_.folder + entry_.name.stem()))
                continue;
            preset.values[ownSwitch] = "";
            if (findNamed(program_.axes, ownSwitch))
                continue;
            program_.axes.push_back(Axis::makeSwitch(ownSwitch, {}, true, program_.where));
            program_.parameters.push_back(parameterOf(program_.axes.back()));
            program_.exclusions.push_back({Condition::negation(Condition::isSet(ownSwitch)),
                                           "the profile switches the program off", program_.where});
        }
    }

    MappedText& startStage(Stage stage, Span blame) {
        Prologue prologue =
            writePrologue(entry_.name, stage, [&](std::string_view name) { return names_.contains(name); });
        MappedText& text = program_.stages.emplace_back(StageSource{stage, {}, std::move(prologue.fallbacks)}).text;
        text.append(prologue.text, blame);
        return text;
    }

    /// A part of a file that gives way to text of ours, or to another file.
    struct Edit {
        std::string_view part;
        std::string replacement{};
        const ShaderFile* included = nullptr;
    };

    std::vector<Edit> editsOf(const ShaderFile& file) const {
        std::vector<Edit> edits;
        for (const ShaderFile::Include& include : file.includes)
            edits.push_back({include.line, "", include.file});
        for (const std::string_view output : file.numberedOutputs)
            edits.push_back({output.substr(0, 3), fmt::format("layout(location = {}) out", output.back())});
        for (const OptionLine& line : file.options) {
            const bool isSwitch = line.kind != OptionLine::Kind::Value;
            if (!rewritten_.contains(line.name) ||
                isSwitch != (pack_.options.find(line.name)->second.kind == Axis::Kind::Switch))
                continue;
            const std::string macro = optionMacro(line.name);
            edits.push_back({line.rewritten, line.kind == OptionLine::Kind::Switch
                                                 ? fmt::format("#ifdef {}\n#define {}\n#endif", macro, line.name)
                                                 : macro});
        }
        std::ranges::sort(edits, {}, [](const Edit& edit) { return edit.part.data(); });
        return edits;
    }

    void paste(const ShaderFile& file, MappedText& text) const {
        const SourceFile& source = *file.source;
        std::string_view rest = source.text();
        for (const auto& [part, replacement, included] : editsOf(file)) {
            text.append(Span::of(source, {rest.begin(), part.begin()}));
            if (included)
                paste(*included, text);
            else
                text.append(replacement, Span::of(source, part));
            rest = {part.end(), rest.end()};
        }
        text.append(Span::of(source, rest));
        text.endLine();
    }

    const Entry& entry_;
    const PackSettings& pack_;
    Program program_;
    std::unordered_set<std::string_view> names_, defined_, rewritten_;
};

} // namespace

std::optional<Program> makeProgram(const Entry& entry, const PackSettings& pack, Diagnostics& diagnostics) {
    bool isWhole = true;
    for (const auto& [stage, file] : entry.stages) {
        isWhole = isWhole && !file->isBroken;
        if (!file->isBroken && std::ranges::none_of(file->closure(), &ShaderFile::version))
            diagnostics
                .report(codes::source, Span::of(*file->source, file->source->line(1)),
                        "Iris refuses a stage with no #version")
                .withHelp("start it with a line such as #version 330 compatibility");
    }
    return isWhole ? std::optional(ProgramMaker(entry, pack).run()) : std::nullopt;
}

} // namespace shaderbake::iris
