#include "formats/assembly/materials.h"

#include "base/codes.h"
#include "base/strings.h"
#include "compose/checks.h"
#include "compose/composer.h"
#include "compose/extensions.h"
#include "formats/assembly/prologue.h"
#include "formats/assembly/reader.h"
#include "formats/assembly/requests.h"
#include "glsl/script.h"
#include "program/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::assembly {
namespace {

/// One entry of "modules".
struct ProjectModule {
    compose::ModuleUse use;
    /// The parameter that turns it on, if there is one.
    std::string axis{};
    /// Patterns for the programs that get it, unless all do.
    std::optional<std::vector<std::string>> programs{};

    bool appliesTo(const Program& program) const {
        return !programs ||
               std::ranges::any_of(*programs, [&](const std::string& pattern) { return program.matches(pattern); });
    }
};

std::optional<ProjectModule> readProjectModule(const Json& json, RecipeReader& reader, Diagnostics& diagnostics) {
    const Json* wrapped = json.find("module");
    if (wrapped)
        json.allowOnly("module axis programs", diagnostics);
    auto use = wrapped ? reader.readModule(*wrapped) : reader.readModule(json, "axis programs");
    if (!use)
        return std::nullopt;
    ProjectModule module{std::move(*use)};
    if (const Json* axis = json.find("axis"); axis && axis->kind == Json::Kind::Boolean)
        module.axis = axis->isTrue() ? module.use.name : "";
    else if (axis && axis->kind == Json::Kind::String && isIdentifier(axis->text))
        module.axis = axis->text;
    else if (axis)
        diagnostics.report(codes::jsonShape, axis->span, "'axis' must be true, false, or a name for the parameter");
    if (const Json* patterns = json.find("programs")) {
        module.programs.emplace();
        for (const Json& pattern : patterns->kind == Json::Kind::Array ? patterns->items : std::span(patterns, 1))
            if (pattern.expect(Json::Kind::String, diagnostics))
                module.programs->push_back(pattern.text);
    }
    return module;
}

/// Where the lines of #define end that the engine, and perhaps the author, starts a stage with.
std::size_t endOfDefines(const MappedText& text) {
    Diagnostics reportedLater;
    const glsl::Script script(text, reportedLater);
    std::size_t end = 0;
    for (const glsl::Section& section : script.sections()) {
        if (!isOneOf(section.keyword().empty() ? "code" : section.keyword(), "define version"))
            break;
        end = section.tokens.back().offset + section.tokens.back().text.size();
    }
    return end;
}

class MaterialExtender {
public:
    MaterialExtender(Program& program, const Pack& pack, Diagnostics& diagnostics)
        : program_(program), requests_(requestsFor(program, pack)), diagnostics_(diagnostics) {}

    /// Returns the injections at text that this material does not have.
    std::vector<const compose::Injection*> run(const compose::Recipe& recipe, std::span<const ProjectModule> listed) {
        std::vector<compose::ModuleUse> wanted;
        for (const ProjectModule& module : listed)
            if (module.appliesTo(program_))
                wanted.push_back({module.use.name, module.use.where, addSwitch(module)});
        if (wanted.empty() && recipe.injections.empty() && recipe.hooks.empty())
            return {};
        modules_ = compose::orderModules(wanted, recipe.library, diagnostics_);

        compose::Composer composer(recipe, modules_);
        for (StageSource& source : program_.stages)
            if (source.stage == Stage::Vertex || source.stage == Stage::Fragment)
                extend(source, composer);
        std::vector<compose::Definition> definitions;
        for (const compose::OrderedModule& entry : modules_)
            std::ranges::copy_if(entry.module->defines, std::back_inserter(definitions),
                                 [&](const compose::Definition& d) { return isParameter(d, entry); });
        compose::addDefines(program_, definitions, requests_, diagnostics_);
        // A module cannot know which of the engine's uniforms and attributes a material declares.
        program_.dialect.mergeDuplicates = true;
        return composer.unplaced();
    }

private:
    /// Listing a module under "axes" makes it one too. Returns whether it is.
    bool addSwitch(const ProjectModule& module) {
        const std::string macro = compose::presenceMacro(module.use.name);
        std::string name = module.axis;
        for (const compose::Request& request : requests_)
            if (name.empty() && request.opensAxis && (request.name == module.use.name || request.name == macro) &&
                !findNamed(program_.parameters, request.name))
                name = request.name;
        if (name.empty())
            return false;
        // Modules that name the same axis come and go together.
        if (!switches_.insert(name).second) {
            findNamed(program_.axes, name)->values[1].defines.push_back({macro, ""});
        } else if (findNamed(program_.parameters, name)) {
            switches_.erase(name);
            diagnostics_
                .report(codes::badValue, module.use.where,
                        fmt::format("{} already has a parameter '{}'", program_.file, name))
                .withHelp(R"(give this module's axis another name, as in "axis": "UseIt")");
        } else {
            program_.parameters.push_back({name, Parameter::Kind::Boolean, "Boolean"});
            program_.axes.push_back(Axis::makeSwitch(name, {{macro, ""}}, false, module.use.where));
        }
        return true;
    }

    /// The defines of a module that may be off have to go off with it, so they are text unless the project names them.
    bool isParameter(const compose::Definition& definition, const compose::OrderedModule& entry) const {
        return entry.switches.empty() || findNamed(requests_, definition.name);
    }

    void extend(StageSource& stage, compose::Composer& composer) {
        compose::reportDeprecations(stage.text, modules_, diagnostics_);
        const std::size_t cut = endOfDefines(stage.text);
        MappedText preamble, source;
        preamble.append(stage.text, stage.text.text().substr(0, cut));
        preamble.endLine();
        preamble.append(stageDefine(stage.stage), program_.where);
        for (const compose::OrderedModule& entry : modules_)
            for (const compose::Definition& definition : entry.module->defines)
                if (!isParameter(definition, entry))
                    preamble.append(fmt::format("{}{}#endif\n", entry.opening(), redefinition(definition)),
                                    definition.where);
        source.append(stage.text, stage.text.text().substr(cut));
        stage.text = compose::hoistExtensions(composer.compose(stage.stage, preamble, source));
    }

    static std::string redefinition(const compose::Definition& definition) {
        const std::string macro = toUpper(definition.name);
        return fmt::format("#undef {}\n", macro) +
               (definition.text.empty()
                    ? ""
                    : fmt::format("#define {} {}\n", macro, definition.text == "true" ? "1" : definition.text));
    }

    Program& program_;
    std::vector<compose::Request> requests_;
    Diagnostics& diagnostics_;
    std::vector<compose::OrderedModule> modules_;
    std::set<std::string> switches_;
};

} // namespace

void extendMaterials(Pack& pack, Diagnostics& diagnostics) {
    if (!pack.project ||
        (!pack.project->find("modules") && !pack.project->find("inject") && !pack.project->find("hookFunctions")))
        return;
    std::vector<Program*> materials;
    for (Program& program : pack.programs)
        if (hasExtension(program.file, ".j3md") && !program.isBroken())
            materials.push_back(&program);
    if (materials.empty())
        return;

    const std::size_t errorsBefore = diagnostics.errorCount();
    RecipeReader reader(pack.assets, diagnostics);
    std::vector<ProjectModule> listed;
    std::vector<compose::ModuleUse> all;
    for (const Json& entry : membersAt(*pack.project, "modules", Json::Kind::Array, diagnostics))
        if (auto module = readProjectModule(entry, reader, diagnostics))
            all.push_back(listed.emplace_back(std::move(*module)).use);
    reader.readHooks(*pack.project);
    const compose::Recipe recipe = reader.finish();
    const std::vector<compose::OrderedModule> modules = compose::orderModules(all, recipe.library, diagnostics);
    const bool isSound = diagnostics.errorCount() == errorsBefore;
    const compose::Composer whole(recipe, modules);
    whole.reportUnknownHooks(diagnostics);
    if (!isSound) {
        // Baked without their modules, they would be wrong, or full of faults that only follow from these.
        for (Program* material : materials)
            material->stages.clear();
        return;
    }

    // Text that one material lacks may be meant for another.
    std::map<const compose::Injection*, std::size_t> misses;
    for (Program* material : materials) {
        Diagnostics found;
        for (const compose::Injection* injection : MaterialExtender(*material, pack, found).run(recipe, listed))
            ++misses[injection];
        std::ranges::copy(found.all(), std::back_inserter(material->faultsIfChosen));
    }
    for (const compose::Injection* injection : whole.unplaced())
        if (misses[injection] == materials.size())
            whole.reportNowhere(*injection, Severity::Warning, diagnostics);
}

} // namespace shaderbake::assembly
