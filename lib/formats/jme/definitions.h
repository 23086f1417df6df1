// Node definitions, from .j3sn files and from inside techniques.
#pragma once

#include "formats/jme/shader_files.h"

namespace shaderbake::jme {

/// `type name[size] [default]`. Nothing after reporting a fault.
std::optional<graph::Pin> parsePin(const Statement& statement, const BlockFile& file);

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
    };
    using Entries = std::vector<Entry*>;

    Definitions(const Context& context, ShaderFiles& shaders) : context_(context), shaders_(shaders) {}

    /// Null if the file cannot be read.
    const Entries* inFile(std::string_view path, Span reference);
    Entries parse(const Statement& block, const BlockFile& file);
    /// With its code. Null if it or its code has errors.
    const graph::Definition* complete(Entry& entry);
    /// Adds a definition that no file holds.
    const graph::Definition* adopt(graph::Definition definition);

private:
    const Context& context_;
    ShaderFiles& shaders_;
    std::deque<Entry> entries_;
    std::map<const SourceFile*, std::optional<Entries>> files_;
};

} // namespace shaderbake::jme
