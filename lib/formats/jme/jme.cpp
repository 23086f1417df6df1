#include "formats/jme/jme.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/material_instance.h"
#include "formats/jme/node_program.h"
#include "formats/jme/technique_program.h"

#include <fmt/core.h>

namespace shaderbake::jme {
namespace {

std::string_view extensionOf(std::string_view path) {
    return path.substr(std::min(path.rfind('.'), path.size()));
}

std::optional<Claim> claimFile(const AssetRoot& tree, const std::string& file) {
    if (!isOneOf(extensionOf(file), ".j3md .j3sn .j3m"))
        return std::nullopt;
    // Every path in these files ends a statement, after a colon.
    Claim claim;
    const std::string text = peekText(tree, file);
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
        : pack_(pack), options_(options), context_{pack.assets, diagnostics, options.engineCompatible},
          shaders_(context_), definitions_(context_, shaders_) {}

    void run(std::span<const std::string> files) {
        for (const std::string& file : files)
            if (file.ends_with(".j3md"))
                loadDefinition(file, {});
        const std::size_t ownPrograms = pack_.programs.size();
        for (const std::string& file : files) {
            if (file.ends_with(".j3m"))
                loadInstance(file);
            else if (file.ends_with(".j3sn") && options_.thorough)
                checkNodes(file);
        }
        for (Program& program : std::span(pack_.programs).subspan(ownPrograms))
            program.isDependency = true;
    }

private:
    struct Loaded {
        std::optional<MaterialDefinition> definition;
        /// Its range in the pack's programs.
        std::size_t first = 0, end = 0;
        bool isWithdrawn = false;
    };

    const Loaded* loadDefinition(std::string_view path, Span reference) {
        const SourceFile* source = context_.assets.load(path, reference, context_.diagnostics);
        if (!source)
            return nullptr;
        const auto [entry, isNew] = loaded_.try_emplace(source->path());
        Loaded& loaded = entry->second;
        if (!isNew)
            return &loaded;
        const std::size_t earlierErrors = context_.diagnostics.errorCount();
        loaded.definition = parseMaterialDefinition(*source, context_, definitions_);
        loaded.isWithdrawn = !loaded.definition && context_.diagnostics.errorCount() == earlierErrors;
        loaded.first = pack_.programs.size();
        if (loaded.definition)
            for (const Technique& technique : loaded.definition->techniques)
                addPrograms(*loaded.definition, technique);
        loaded.end = pack_.programs.size();
        return &loaded;
    }

    void addPrograms(const MaterialDefinition& material, const Technique& technique) {
        if (technique.usesNodes)
            addNodePrograms(material, technique, context_, options_, pack_);
        else if (auto program = classicProgram(material, technique, shaders_, context_))
            pack_.programs.push_back(std::move(*program));
    }

    void loadInstance(const std::string& path) {
        const SourceFile* source = context_.assets.load(path, {}, context_.diagnostics);
        const Loaded* parent = nullptr;
        const auto findDefinition = [&](std::string_view definition, Span reference) {
            parent = loadDefinition(definition, reference);
            if (parent && parent->isWithdrawn)
                context_.diagnostics.report(codes::syntax, reference,
                                            fmt::format("'{}' is withdrawn, and cannot be used", definition));
            return parent && parent->definition ? &*parent->definition : nullptr;
        };
        if (const auto instance = source ? parseMaterialInstance(*source, context_, findDefinition) : std::nullopt)
            for (std::size_t program = parent->first; program < parent->end; ++program)
                pack_.programs[program].presets.push_back(instance->preset);
        ++pack_.otherFiles;
    }

    void checkNodes(const std::string& path) {
        if (const Definitions::Entries* entries = definitions_.inFile(path, {}))
            for (Definitions::Entry* entry : *entries)
                definitions_.complete(*entry);
        ++pack_.otherFiles;
    }

    Pack& pack_;
    const LoadOptions& options_;
    Context context_;
    ShaderFiles shaders_;
    Definitions definitions_;
    std::map<std::string, Loaded> loaded_;
};

void loadFiles(Pack& pack, std::span<const std::string> files, const LoadOptions& options, Diagnostics& diagnostics) {
    Loader(pack, options, diagnostics).run(files);
}

} // namespace

FrontEnd frontEnd() {
    return {".j3md, .j3m", claimFile, loadFiles, codes::all};
}

std::vector<graph::Definition> describeNodes(Assets& assets, std::span<const std::string> files,
                                             Diagnostics& diagnostics) {
    const Context context{assets, diagnostics};
    ShaderFiles shaders(context);
    Definitions definitions(context, shaders);
    std::vector<graph::Definition> found;
    for (const std::string& file : files)
        if (const Definitions::Entries* entries = definitions.inFile(file, {}))
            for (const Definitions::Entry* entry : *entries)
                if (entry->definition)
                    found.push_back(*entry->definition);
    return found;
}

} // namespace shaderbake::jme
