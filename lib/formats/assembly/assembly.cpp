#include "formats/assembly/assembly.h"

#include "base/strings.h"
#include "compose/checks.h"
#include "compose/codes.h"
#include "compose/composer.h"
#include "compose/extensions.h"
#include "formats/assembly/materials.h"
#include "formats/assembly/paths.h"
#include "formats/assembly/prologue.h"
#include "formats/assembly/reader.h"
#include "formats/assembly/requests.h"
#include "glsl/codes.h"
#include "glsl/respell.h"
#include "glsl/scopes.h"
#include "glsl/writer.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::assembly {
namespace {

constexpr glsl::Version es100{100, true};

/// luma.gl has no rule for it, so the usual names are tried in turn.
std::string positionAttributeOf(const MappedText& vertexStage) {
    const std::vector<glsl::Token> tokens = glsl::tokenize(vertexStage.text());
    const glsl::Names names = glsl::resolveNames(tokens);
    for (const std::string_view name : splitWords("inPosition positions position POSITION aPosition a_position"))
        if (std::ranges::any_of(names.symbols, [&](const glsl::Symbol& s) { return s.isInterface && s.name == name; }))
            return std::string(name);
    return {};
}

/// Whatever the targets, a program that asks for ES 100 must fit it as its defines stand.
void reportWhatEs100Lacks(const Program& program, Diagnostics& diagnostics) {
    std::vector<glsl::Define> defines = glsl::builtinDefines(es100, program.dialect.extensions);
    for (const Axis& axis : program.axes)
        std::ranges::copy(axis.values[axis.defaultValue].defines, std::back_inserter(defines));
    std::deque<glsl::Macro> macros;
    glsl::MacroTable table;
    for (const glsl::Define& define : defines)
        table[define.name] = &macros.emplace_back(glsl::Macro::constant(define.name, define.text));

    for (const auto& [stage, text, fallbacks, where] : program.stages) {
        Diagnostics reportedLater, lacks;
        const glsl::Script script(text, reportedLater);
        glsl::Unit unit = glsl::analyze(glsl::preprocess(script, table, program.dialect.preprocessor, reportedLater),
                                        text, {stage, es100, {es100}}, reportedLater);
        std::vector<glsl::Placement> placements;
        placements.reserve(unit.io.variables.size());
        for (const glsl::Variable& variable : unit.io.variables)
            placements.push_back({variable.reached ? std::optional(0U) : std::nullopt});
        if (!reportedLater.hasErrors())
            glsl::writeVersion(unit, placements, text, lacks);
        for (const Diagnostic& lack : lacks.all())
            diagnostics.add(lack).withHelp(R"(the program sets "transpileToGLSL100")");
    }
}

class ProgramLoader {
public:
    ProgramLoader(const Json& json, const std::string& file, Pack& pack, Diagnostics& diagnostics)
        : json_(json), pack_(pack), diagnostics_(diagnostics), reader_(pack.assets, diagnostics),
          program_{.file = file, .where = {json.span.file, json.span.offset, 1}} {}

    std::optional<Program> run() {
        const std::size_t errorsBefore = diagnostics_.errorCount();
        readOptions();
        std::vector<compose::ModuleUse> wanted;
        for (const Json& entry : membersAt(json_, "modules", Json::Kind::Array, diagnostics_))
            if (auto use = reader_.readModule(entry))
                wanted.push_back(std::move(*use));
        reader_.readHooks(json_);
        const compose::Recipe recipe = reader_.finish();
        const std::vector<compose::OrderedModule> modules = compose::orderModules(wanted, recipe.library, diagnostics_);
        for (const compose::OrderedModule& entry : modules)
            std::ranges::copy(entry.module->defines, std::back_inserter(defines_));
        std::ranges::move(reader_.readDefines(json_), std::back_inserter(defines_));

        // An injection that goes nowhere spoils nothing else, so the rest is still checked.
        const bool isSound = diagnostics_.errorCount() == errorsBefore;
        compose::Composer composer(recipe, modules);
        composer.reportUnknownHooks(diagnostics_);
        if (!isSound)
            return std::nullopt;
        for (StageSource& source : program_.stages) {
            compose::reportDeprecations(source.text, modules, diagnostics_);
            const MappedText whole = composer.compose(source.stage, preambleOf(source), source.text);
            source.text = compose::hoistExtensions(glsl::respell(whole, source.stage, program_.dialect.version));
        }
        for (const compose::Injection* injection : composer.unplaced())
            composer.reportNowhere(*injection, Severity::Error, diagnostics_);

        addDefines();
        program_.dialect.extensions = prologueExtensions();
        program_.dialect.positionAttribute = positionAttributeOf(program_.stages[0].text);
        if (transpiles_)
            reportWhatEs100Lacks(program_, diagnostics_);
        return std::move(program_);
    }

private:
    void readOptions() {
        json_.allowOnly(
            "$schema id vs fs prologue defines modules inject hookFunctions transpileToGLSL100 unknownHooks",
            diagnostics_);
        const auto flag = [&](std::string_view key, bool fallback) {
            const Json* value = json_.optional(key, Json::Kind::Boolean, diagnostics_);
            return value ? value->isTrue() : fallback;
        };
        hasPrologue_ = flag("prologue", true);
        transpiles_ = flag("transpileToGLSL100", false);
        if (const Json* id = json_.optional("id", Json::Kind::String, diagnostics_))
            program_.properties["id"] = id_ = id->text;

        glsl::Version latest = es100;
        for (const Stage stage : {Stage::Vertex, Stage::Fragment}) {
            const Json* source = json_.find(compose::prefixOf(stage));
            if (!source)
                json_.required(compose::prefixOf(stage), Json::Kind::String, diagnostics_);
            program_.stages.push_back({stage, source ? reader_.readText(*source) : MappedText()});
            latest = std::ranges::max(latest, takeVersion(program_.stages.back().text, diagnostics_).value_or(es100),
                                      {}, &glsl::Version::number);
        }
        program_.dialect.version = transpiles_ ? es100 : latest;
    }

    MappedText preambleOf(const StageSource& source) const {
        MappedText text;
        if (hasPrologue_)
            text.append(prologue(source.stage, id_, source.text, defines_), program_.where);
        if (hasPrologue_ && source.stage == Stage::Fragment && program_.dialect.version.atLeast(130, 100))
            text.append("precision highp float;\n\n", program_.where);
        return text;
    }

    /// In luma.gl the defines are part of the prologue.
    void addDefines() {
        if (!hasPrologue_)
            for (const compose::Definition& dropped : compose::usedDefinitions(program_, std::exchange(defines_, {})))
                diagnostics_
                    .report(compose::codes::droppedDefine, dropped.where,
                            fmt::format("'{}' is not defined: defines are part of the prologue", dropped.name))
                    .withHelp(R"(remove "prologue": false, or define it in the source)");
        compose::addDefines(program_, defines_, requestsFor(program_, pack_), diagnostics_);
    }

    const Json& json_;
    const Pack& pack_;
    Diagnostics& diagnostics_;
    RecipeReader reader_;
    Program program_;
    std::string id_;
    bool hasPrologue_ = true, transpiles_ = false;
    std::vector<compose::Definition> defines_;
};

/// luma.gl 8 hands the assembled text to the browser as it stands, on every platform.
EngineBuild buildOfLuma8(const Program& program) {
    const glsl::Version version = program.dialect.version;
    return {.platform = Platform::Android,
            .version = version,
            .where = program.where,
            .preprocessor = glsl::PreprocessorRules::EsDriver,
            .extensions = version == es100 ? program.dialect.extensions : std::vector<std::string>(),
            .isWebGl = true,
            .rewrite = [](EngineStage& stage, Diagnostics& diagnostics) {
                if (stage.version != es100 && stage.version != glsl::Version{300, true})
                    diagnostics.report(
                        glsl::codes::notOnPlatform, stage.versionWhere,
                        fmt::format("WebGL has only #version 100 and 300 es, not {}", stage.version.name()));
            }};
}

void loadProgram(const std::string& path, Pack& pack, const LoadOptions& options, Diagnostics& diagnostics) {
    const SourceFile* file = pack.assets.load(path, {}, diagnostics);
    const auto json = file ? parseJson(*file, diagnostics) : std::nullopt;
    if (!json || !json->expect(Json::Kind::Object, diagnostics))
        return;
    if (auto program = ProgramLoader(*json, path, pack, diagnostics).run()) {
        if (options.thorough && options.engine == "luma8")
            program->engineBuilds.push_back(buildOfLuma8(*program));
        pack.programs.push_back(std::move(*program));
    }
}

/// Its code can be compiled only as part of a program.
void checkModuleFile(const std::string& path, Pack& pack, Diagnostics& diagnostics) {
    RecipeReader reader(pack.assets, diagnostics);
    if (const auto name = reader.readModuleFile(path, {}))
        compose::orderModules(std::array{compose::ModuleUse{*name}}, reader.finish().library, diagnostics);
    ++pack.otherFiles;
}

std::optional<Claim> claim(const AssetRoot& tree, const std::string& file) {
    return file.ends_with(programSuffix) || file.ends_with(moduleSuffix) ? std::optional(claimFor(tree, file))
                                                                         : std::nullopt;
}

void load(Pack& pack, std::span<const std::string> files, const LoadOptions& options, Diagnostics& diagnostics) {
    for (const std::string& file : files) {
        if (file.ends_with(programSuffix))
            loadProgram(file, pack, options, diagnostics);
        else if (options.thorough)
            checkModuleFile(file, pack, diagnostics);
    }
}

} // namespace

FrontEnd frontEnd() {
    return {"*.assembly.json", claim, load, compose::codes::all, extendMaterials};
}

} // namespace shaderbake::assembly
