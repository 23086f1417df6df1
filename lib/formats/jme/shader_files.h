#pragma once

#include "formats/jme/packed_layout.h"

namespace shaderbake::jme {

/// GLSL files with #for expanded and #import followed, each read once. Results point into this.
/// A .j3pack counts as the GLSL that packs and unpacks its layouts.
class ShaderFiles {
public:
    explicit ShaderFiles(const Context& context) : context_(context) {}

    /// For a classic stage: each import pasted where it is first named.
    bool appendInlined(std::string_view path, Span reference, MappedText& stage);
    /// For a node: its own text, with its imports kept apart.
    std::optional<graph::CodeVersion> loadSeparately(std::string_view path, Span reference);
    /// The same for a Code block, which holds imports and the statements of main.
    std::optional<graph::CodeVersion> loadBody(const MappedText& body);

    /// Null if the file is missing or at fault.
    const std::vector<PackedLayout>* layoutsIn(std::string_view path, Span reference);
    /// By path, of every sound file that has been read.
    const std::map<std::string, std::vector<PackedLayout>>& layouts() const { return layouts_; }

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
        /// In block comments, where only the engine follows them. Listed only under --compat jme.
        std::vector<Import> commentedImports{};
    };
    struct Loaded {
        /// Nothing for a file at fault.
        std::optional<File> file;
        SharedFaults faults;
    };
    struct Walk {
        std::vector<const File*> open;
        std::set<const File*> seen;
        /// In the order they end.
        std::vector<const graph::Library*> libraries;
        MappedText* inlined;
        /// Files that the engine has pasted into a comment, with the import that did it.
        std::map<const File*, Span> commentedOut{};
        bool isInComment = false;
    };

    const File* load(std::string_view path, Span reference);
    std::optional<File> read(const SourceFile& source);
    std::optional<MappedText> generateFromLayouts(const SourceFile& source);
    File splitImports(const std::string& ownPath, const MappedText& text);
    static void findCommentedImports(File& file);
    void followCommentedImport(const Import& import, Walk& state);
    bool walk(std::string_view path, Span reference, Walk& state);

    const Context& context_;
    std::map<const SourceFile*, Loaded> files_;
    std::map<std::string, std::vector<PackedLayout>> layouts_;
};

} // namespace shaderbake::jme
