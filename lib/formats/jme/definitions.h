// Node definitions, from .j3sn files, from packed layouts and from inside techniques.
#pragma once

#include "formats/jme/shader_files.h"

namespace shaderbake::jme {

/// `type name[size] [default]`. Nothing after reporting a fault.
std::optional<graph::Pin> parsePin(const Statement& statement, const BlockFile& file);

/// The text of a Documentation block, without its indentation.
std::string proseOf(const Statement& block);

/// A pin's type that each node chooses, as in `Definition : Add<vec3>`.
inline constexpr std::string_view genericType = "genType";
bool isGeneric(const graph::Definition& definition);

/// Owns the definitions that a pack uses. Their code is read when a node first needs it.
class Definitions {
public:
    struct Entry {
        /// Empty if it has errors.
        std::optional<graph::Definition> definition;
        std::string name;
        struct Shader {
            int language;
            std::string path;
            Span where;
        };
        std::vector<Shader> shaders;
        /// Its Code block, which stands in for Shader lines.
        MappedText body{};
        /// Of its code, once that has been read.
        SharedFaults codeFaults{};
    };
    using Entries = std::vector<Entry*>;

    Definitions(const Context& context, ShaderFiles& shaders) : context_(context), shaders_(shaders) {}

    /// Null if the file cannot be read.
    const Entries* inFile(std::string_view path, Span reference);
    Entries parse(const Statement& block, const BlockFile& file);
    /// Those of the ShaderNodesDefinitions blocks in a technique, domain or middleware.
    Entries parseEmbedded(const Statement& owner, const BlockFile& file);
    /// With its code. Null if it or its code has errors.
    const graph::Definition* complete(Entry& entry);
    /// A complete, generic definition with `type` for each genType.
    const graph::Definition* instantiate(const graph::Definition& generic, const std::string& type);

private:
    struct File {
        std::optional<Entries> entries;
        SharedFaults faults;
    };

    std::optional<Entries> read(const SourceFile& source);
    void readCode(Entry& entry);
    std::optional<Entries> readLayouts(const SourceFile& source);

    const Context& context_;
    ShaderFiles& shaders_;
    std::deque<Entry> entries_;
    std::map<const SourceFile*, File> files_;
    std::map<std::pair<const graph::Definition*, std::string>, graph::Definition> instances_;
};

} // namespace shaderbake::jme
