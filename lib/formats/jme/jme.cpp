#include "formats/jme/jme.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/engine_builds.h"
#include "formats/jme/lone_nodes.h"
#include "formats/jme/material_instance.h"
#include "formats/jme/node_program.h"
#include "formats/jme/technique_program.h"
#include "formats/jme/templates.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

std::string_view extensionOf(std::string_view path) {
    return path.substr(std::min(path.rfind('.'), path.size()));
}

bool isPartFile(std::string_view path) {
    return hasExtension(path, ".j3dom .j3mw");
}

Parts::Kind kindOfPart(std::string_view path) {
    return hasExtension(path, ".j3dom") ? Parts::Kind::Domain : Parts::Kind::Middleware;
}

bool definesNodes(std::string_view path) {
    return hasExtension(path, ".j3sn .j3pack");
}

std::optional<Claim> claimFile(const AssetRoot& tree, const std::string& file) {
    if (!hasExtension(file, ".j3md .j3sn .j3m .j3dom .j3mw .j3pack"))
        return std::nullopt;
    // Every path in these files ends a statement, after a colon.
    Claim claim;
    const std::string text = peekText(tree, file);
    claim.isTemplate = isTemplate(text);
    for (const std::string_view line : split(text, '\n')) {
        const std::vector<std::string_view> fields = split(line.substr(0, line.find("//")), ':');
        for (std::string_view field : std::span(fields).subspan(1)) {
            field = trim(field.substr(0, field.find_first_of(";{}")));
            if (const std::string_view extension = extensionOf(field);
                extension.size() > 1 && isIdentifier(extension.substr(1))) {
                claim.references.emplace_back(field);
                // A texture's path comes after its options.
                claim.references.emplace_back(splitWords(field).back());
            }
        }
    }
    return claim;
}

class Loader {
public:
    Loader(Pack& pack, const LoadOptions& options, Diagnostics& diagnostics)
        : pack_(pack), options_(options),
          context_{pack.assets, diagnostics, options.engine == "jme", pack.resourceRoots, pack.guessedRoots},
          shaders_(context_), definitions_(context_, shaders_), parts_(context_, definitions_),
          nodePrograms_(pack, options, context_, parts_) {}

    void run(std::span<const std::string> files) {
        for (const std::string& file : files)
            if (hasExtension(file, ".j3md"))
                loadDefinition(file, {});
        const std::size_t ownPrograms = pack_.programs.size();
        for (const std::string& file : files) {
            if (hasExtension(file, ".j3m"))
                loadInstance(file);
            else if (definesNodes(file) &&
                     (options_.thorough || (options_.wantsDiagrams && hasExtension(file, ".j3pack"))))
                checkNodes(file);
            else if (isPartFile(file) && options_.thorough)
                checkPartFile(file);
        }
        for (Program& program : std::span(pack_.programs).subspan(ownPrograms))
            if (!program.presets.empty())
                program.selection.demand = SelectionPolicy::Demand::Presets;
        nodePrograms_.reportUnusedSignatures();
        std::ranges::move(wrapDefinitions(ownDefinitions_, definitions_), std::back_inserter(pack_.library));
        if (options_.wantsDiagrams)
            addBitDiagrams();
    }

private:
    struct Loaded {
        std::optional<MaterialDefinition> definition;
        /// Its range in the pack's programs.
        std::size_t first = 0, end = 0;
        bool isWithdrawn = false;
    };

    /// Lays `faults` at the programs of a definition, or else at a broken program that stands for the whole file.
    void layAt(const Loaded& loaded, std::string_view path, std::vector<Diagnostic> faults) {
        if (loaded.first == loaded.end && hasErrors(faults)) {
            pack_.programs.push_back(
                {.file = normalizeAssetPath(path).value_or(std::string(path)), .faultsIfChosen = std::move(faults)});
            return;
        }
        SharedFaults shared(std::move(faults));
        if (loaded.first == loaded.end)
            shared.addTo(context_.diagnostics);
        for (std::size_t program = loaded.first; program < loaded.end; ++program)
            shared.addTo(pack_.programs[program].faultsIfChosen);
    }

    const Loaded* loadDefinition(std::string_view path, Span reference) {
        const SourceFile* source = context_.assets.load(path, reference, context_.diagnostics);
        if (!source)
            return nullptr;
        const auto [entry, isNew] = loaded_.try_emplace(source->path());
        Loaded& loaded = entry->second;
        if (!isNew)
            return &loaded;
        loaded.first = pack_.programs.size();
        std::vector<Diagnostic> faults = collectFaults(context_.diagnostics, [&] {
            loaded.definition = parseMaterialDefinition(*source, context_, definitions_);
            if (loaded.definition)
                addPrograms(*loaded.definition);
        });
        loaded.isWithdrawn = !loaded.definition && !hasErrors(faults);
        loaded.end = pack_.programs.size();
        layAt(loaded, path, std::move(faults));
        return &loaded;
    }

    /// Afterwards `material` has the parameters of its domains and middlewares too, for a .j3m to set.
    void addPrograms(MaterialDefinition& material) {
        std::vector<MaterialParameter> brought;
        for (const Technique& technique : material.techniques) {
            if (technique.usesNodes)
                std::ranges::move(nodePrograms_.add(material, technique), std::back_inserter(brought));
            else
                addClassicProgram(material, technique);
        }
        for (MaterialParameter& parameter : brought)
            if (!findNamed(material.parameters, parameter.name))
                material.parameters.push_back(std::move(parameter));
    }

    void addClassicProgram(const MaterialDefinition& material, const Technique& technique) {
        std::optional<Program> program;
        std::vector<Diagnostic> faults = collectFaults(context_.diagnostics, [&] {
            SharedFaults(technique.faults).addTo(context_.diagnostics);
            program = classicProgram(material, technique, shaders_, context_);
        });
        if (!program && !technique.hasErrors && !hasErrors(faults))
            return SharedFaults(std::move(faults)).addTo(context_.diagnostics);
        if (program && context_.engineCompatible && options_.thorough)
            addClassicBuilds(*program, material, technique, options_);
        pack_.programs.push_back(program ? std::move(*program)
                                         : brokenProgram(startProgram(material, technique), technique));
        pack_.programs.back().faultsIfChosen = std::move(faults);
    }

    /// A material's faults count where its definition is chosen.
    void loadInstance(const std::string& path) {
        const Loaded* parent = nullptr;
        std::string parentPath;
        const auto findDefinition = [&](std::string_view definition, Span reference) {
            parentPath = definition;
            parent = loadDefinition(definition, reference);
            if (parent && parent->isWithdrawn)
                context_.diagnostics.report(codes::syntax, reference,
                                            fmt::format("'{}' is withdrawn, and cannot be used", definition));
            return parent && parent->definition ? &*parent->definition : nullptr;
        };
        std::vector<Diagnostic> faults = collectFaults(context_.diagnostics, [&] {
            const SourceFile* source = context_.assets.load(path, {}, context_.diagnostics);
            if (const auto instance = source ? parseMaterialInstance(*source, context_, findDefinition) : std::nullopt)
                for (std::size_t program = parent->first; program < parent->end; ++program)
                    pack_.programs[program].presets.push_back(instance->preset);
        });
        const Loaded none;
        if (parentPath.empty())
            SharedFaults(std::move(faults)).addTo(context_.diagnostics);
        else
            layAt(parent ? *parent : none, parentPath, std::move(faults));
        ++pack_.otherFiles;
    }

    /// For a file that gives no program: what `check` reports counts unless the file is left out.
    void checkLibraryFile(const std::string& path, const std::function<void()>& check) {
        if (options_.thorough)
            pack_.library.push_back({{.file = path, .faultsIfChosen = collectFaults(context_.diagnostics, check)}});
        else
            check();
        ++pack_.otherFiles;
    }

    void checkNodes(const std::string& path) {
        checkLibraryFile(path, [&] {
            const Definitions::Entries* entries = definitions_.inFile(path, {});
            for (Definitions::Entry* entry : entries ? *entries : Definitions::Entries{})
                if (const graph::Definition* definition = definitions_.complete(*entry);
                    definition && hasExtension(path, ".j3sn"))
                    ownDefinitions_.push_back(definition);
        });
    }

    void checkPartFile(const std::string& path) {
        checkLibraryFile(path, [&] {
            if (const Part* part = parts_.load(path, kindOfPart(path), {}))
                nodePrograms_.check(*part);
        });
    }

    void addBitDiagrams() {
        for (const auto& [path, layouts] : shaders_.layouts())
            for (const PackedLayout& layout : layouts)
                pack_.diagrams.push_back(
                    {.name = layout.name, .file = path, .text = bitDiagramText(layout), .svg = bitDiagramSvg(layout)});
    }

    Pack& pack_;
    const LoadOptions& options_;
    Context context_;
    ShaderFiles shaders_;
    Definitions definitions_;
    Parts parts_;
    NodePrograms nodePrograms_;
    std::map<std::string, Loaded> loaded_;
    std::vector<const graph::Definition*> ownDefinitions_;
};

void loadFiles(Pack& pack, std::span<const std::string> files, const LoadOptions& options, Diagnostics& diagnostics) {
    Loader(pack, options, diagnostics).run(files);
}

} // namespace

FrontEnd frontEnd() {
    return {".j3md, .j3m", claimFile, loadFiles, codes::all};
}

Catalogue catalogueOf(Assets& assets, std::span<const std::string> files, Diagnostics& diagnostics) {
    const Context context{assets, diagnostics};
    ShaderFiles shaders(context);
    Definitions definitions(context, shaders);
    Parts parts(context, definitions);
    Catalogue found;
    for (const std::string& file : files) {
        if (const Part* part = isPartFile(file) ? parts.load(file, kindOfPart(file), {}) : nullptr)
            found.parts.emplace_back(*part).nodes.clear();
        const Definitions::Entries* entries = definesNodes(file) ? definitions.inFile(file, {}) : nullptr;
        for (const Definitions::Entry* entry : entries ? *entries : Definitions::Entries{})
            if (entry->definition)
                found.definitions.emplace_back(*entry->definition).code.clear();
        if (entries && hasExtension(file, ".j3pack"))
            std::ranges::copy(*shaders.layoutsIn(file, {}), std::back_inserter(found.layouts));
    }
    return found;
}

std::vector<graph::Definition> describeNodes(Assets& assets, std::span<const std::string> files,
                                             Diagnostics& diagnostics) {
    return catalogueOf(assets, files, diagnostics).definitions;
}

std::string textOfImport(Assets& assets, const std::string& path, Diagnostics& diagnostics) {
    const Context context{assets, diagnostics};
    MappedText text;
    return ShaderFiles(context).appendInlined(path, {}, text) ? std::string(text.text()) : "";
}

} // namespace shaderbake::jme
