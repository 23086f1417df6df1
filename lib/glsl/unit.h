// One preprocessed stage in a version-neutral form: modern words, with its interface lifted out of the code.
//
//     preprocess -> analyze -> (the caller links and lays out) -> writeVulkan or writeVersion -> print
#pragma once

#include "glsl/preprocessor.h"

namespace shaderbake::glsl {

/// One thing that a stage shares with the outside. A uniform struct gives one for each leaf.
struct Variable {
    enum class Kind { Value, Texture, Image, UniformBlock, StorageBuffer, Input, Output };

    Kind kind = Kind::Value;
    /// As the author spelt it, and as OpenGL would report it: "m_Color", "lights[1].color".
    std::string name{};
    /// For a block of varyings, its members' declarations.
    std::string type{};
    /// 0 for no array. The per-vertex dimension in geometry and tessellation stages does not count.
    std::uint32_t arraySize = 0;
    /// How many locations an input or output takes.
    std::uint32_t slots = 1;
    /// The author's own layout(location) or layout(binding).
    std::optional<std::uint32_t> location{}, binding{};
    /// A uniform's initialiser.
    std::string initial{};
    bool flat = false;
    /// Named by any code; named by code that main can reach.
    bool mentioned = false, reached = false;
    Span where{};
};

/// One declarator of a uniform, input, output or block.
struct Declaration {
    /// Where it stood among Unit::code.
    std::size_t position = 0;
    /// Its entries in Unit::variables.
    std::size_t firstVariable = 0, variableCount = 0;
    /// All but the storage qualifier and the layout.
    std::vector<Token> qualifiers{};
    /// The items of layout(...), but for location, binding and set.
    std::vector<std::string> layout{};
    /// For a block, `type` is its name and `name` its instance, which may be empty.
    Token type{}, name{};
    /// As in "[4]", with sizes worked out.
    std::string dimensions{};
    /// A block's members, with their braces.
    std::vector<Token> members{};
    /// For a uniform struct: an expression that puts it together from its leaves.
    std::string assembly{};
};

struct Unit {
    Stage stage = Stage::Vertex;
    Dialect dialect{};
    std::vector<Extension> extensions{};
    std::vector<Token> code{};
    std::vector<Declaration> declarations{};
    std::vector<Variable> variables{};
    Spellings spellings{};
};

struct AnalysisOptions {
    Stage stage = Stage::Vertex;
    /// What the source is written in, and what it will be written out as.
    Version source{};
    Dialect dialect{};
    /// Lets a declaration be repeated, as when a node and a library both name a uniform.
    bool mergeDuplicates = false;
};

Unit analyze(Preprocessed preprocessed, const MappedText& source, const AnalysisOptions& options,
             Diagnostics& diagnostics);

/// The identifier that stands for a leaf of a uniform struct.
std::string leafIdentifier(std::string_view path);

/// Where a Variable goes.
struct Placement {
    /// A Value's offset, a resource's binding, or an input's or output's location.
    /// An input or output with none is not connected, and becomes an ordinary variable.
    std::optional<std::uint32_t> number{};
    /// A Value's block.
    std::uint32_t blockBinding = 0;
    std::string_view blockName{};
};

} // namespace shaderbake::glsl
