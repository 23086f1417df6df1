// One preprocessed stage in a version-neutral form: modern words, with its interface lifted out of the code.
//
//     preprocess -> analyze -> (the caller links and lays out) -> writeVulkan or writeVersion -> print
#pragma once

#include "glsl/data_type.h"
#include "glsl/preprocessor.h"

#include <map>

namespace shaderbake::glsl {

/// One thing that a stage shares with the outside. A uniform struct gives one for each leaf.
struct Variable {
    /// A Texture has a sampler combined with it. The five after StorageBuffer are only in Vulkan's GLSL.
    enum class Kind {
        Value,
        Texture,
        Image,
        UniformBlock,
        StorageBuffer,
        Sampler,
        SeparateTexture,
        InputAttachment,
        AccelerationStructure,
        PushConstants,
        Input,
        Output
    };

    Kind kind = Kind::Value;
    /// As the author spelt it, and as OpenGL would report it: "m_Color", "lights[1].color". For a block, its name.
    std::string name{};
    /// What the written code calls it, if that is not `name`.
    std::string alias{};
    /// The per-vertex dimension in geometry and tessellation stages is not part of it.
    DataType type{};
    /// For a block of varyings: its members as the author declared them, which reflection gives as its type.
    /// For the first leaf of a uniform: the whole uniform's type.
    std::string members{};
    /// The author's own layout qualifiers.
    std::optional<std::uint32_t> location{}, binding{}, set{};
    std::uint32_t component = 0;
    /// A uniform's initialiser.
    std::string initial{};
    /// The same as numbers separated by spaces, if it is a constant that can be worked out.
    std::string initialValue{};
    Interpolation interpolation{};
    Precision precision = Precision::Unspecified;
    bool isInvariant = false;
    /// An image, or a storage buffer none of whose members can be written.
    bool isReadOnly = false;
    /// Named by any code; named by code that main can reach.
    bool mentioned = false, reached = false;
    Span where{};
    /// It takes the place of a fixed-function built-in.
    bool isStandIn = false;
    /// An array whose size is only what its indices need.
    bool isImplicitlySized = false;
    /// A macro gives its type, which may so differ from one permutation to the next.
    bool hasMacroType = false;
    /// Its declaration has an error, so what is said of it here is a guess: for an unknown type, float.
    bool isFaulty = false, hasUnknownType = false;
    /// An array of resources whose size the engine chooses. Its type is that of one element.
    bool isUnbounded = false;
    std::uint32_t inputAttachmentIndex = 0;
    /// Where it is declared.
    Stage stage = Stage::Vertex;

    const std::string& identifier() const { return alias.empty() ? name : alias; }
    /// It is declared so that no shader may write it, and Direct3D can take it in a t register.
    bool isReadOnlyBuffer() const { return kind == Kind::StorageBuffer && isReadOnly; }
    bool isUniform() const { return kind != Kind::Input && kind != Kind::Output; }
};

/// A compute stage's work group.
struct WorkGroup {
    std::array<std::uint32_t, 3> size{1, 1, 1};
    Span where{};
    /// The least that its shared variables can take, and where the largest of them is.
    std::uint64_t sharedBytes = 0;
    Span largestShared{};
    /// What they take in OpenGL drivers, which pad a vec3 in an array to 16 bytes.
    std::uint64_t paddedSharedBytes = 0;
};

/// A uniform, input or output that is an array, with its outermost size.
struct InterfaceArray {
    std::string name;
    std::uint32_t size;
    /// The size is only what this stage's indices need, so another stage may raise it.
    bool isImplicit;
};

/// By InterfaceArray::name.
using ArraySizes = std::map<std::string, std::uint32_t>;

/// All that a stage shows to the engine and to its neighbours.
struct Interface {
    std::vector<Variable> variables{};
    WorkGroup workGroup{};
    std::vector<InterfaceArray> arrays{};
    /// The name of a vertex stage's main, if nothing that it can reach writes gl_Position.
    Span mainWithoutPosition{};
    /// Its structs were too large to take apart, so variables are missing.
    bool isTruncated = false;
};

/// One declarator of a uniform, input, output or block.
struct Declaration {
    /// Where it stood among Unit::code.
    std::size_t position = 0;
    /// Its entries in Interface::variables.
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
    /// For a uniform with several leaves: an expression that puts it together from them.
    std::string assembly{};
    /// A uniform's initialiser.
    std::string initial{};
};

struct Unit {
    Stage stage = Stage::Vertex;
    Dialect dialect{};
    std::vector<Extension> extensions{};
    /// A pragma that makes every output invariant.
    std::optional<Token> invariantAll{};
    /// A token that has been taken out has empty text, so that positions stay valid.
    std::vector<Token> code{};
    std::vector<Declaration> declarations{};
    Interface io{};
    Spellings spellings{};
    /// Where declarations have errors, and the names that they declare.
    std::vector<Token> faultyTokens{};
    /// Its declarations are still in the code, as analyzeVulkan leaves them.
    bool isAsAuthored = false;
    std::vector<Token> spirvPragmas{};
};

struct AnalysisOptions {
    Stage stage = Stage::Vertex;
    /// What the source is written in, and what it will be written out as.
    Version source{};
    Dialect dialect{};
    /// Lets a declaration be repeated, as when a node and a library both name a uniform.
    bool mergeDuplicates = false;
    /// Takes the place of gl_ in the names of fixed-function built-ins. If empty, they are left as they are.
    std::string_view fixedFunctionPrefix{};
    /// The fragment stage comes next.
    bool feedsRasterizer = false;
    /// The least sizes of implicitly sized arrays.
    ArraySizes arraySizes{};
};

Unit analyze(Preprocessed preprocessed, const MappedText& source, const AnalysisOptions& options,
             Diagnostics& diagnostics);

} // namespace shaderbake::glsl
