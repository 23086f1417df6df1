#pragma once

#include "formats/jme/blocks.h"
#include "graph/graph.h"

namespace shaderbake::jme {

/// GLSL files with #for expanded and #import followed, each read once. Results point into this.
class ShaderFiles {
public:
    explicit ShaderFiles(const Context& context) : context_(context) {}

    /// For a classic stage: each import pasted where it is first named.
    bool appendInlined(std::string_view path, Span reference, MappedText& stage);
    /// For a node: its own text, with its imports kept apart.
    std::optional<graph::CodeVersion> loadSeparately(std::string_view path, Span reference);

private:
    struct Import {
        /// Where its line stood in the library's text.
        std::size_t offset;
        std::string path;
        Span where;
    };
    struct File {
        graph::Library library;
        std::vector<Import> imports;
    };
    struct Walk {
        std::vector<const File*> open;
        std::set<const File*> seen;
        /// In the order they end.
        std::vector<const graph::Library*> libraries;
        MappedText* inlined;
    };

    const File* load(std::string_view path, Span reference);
    File splitImports(const SourceFile& source, const MappedText& text);
    bool walk(std::string_view path, Span reference, Walk& state);

    const Context& context_;
    /// Nothing for a file at fault.
    std::map<const SourceFile*, std::optional<File>> files_;
};

} // namespace shaderbake::jme
