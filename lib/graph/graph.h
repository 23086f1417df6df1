// A node graph as its author wrote it: nothing resolved, nothing checked.
#pragma once

#include "program/program.h"

namespace shaderbake::graph {

/// A name that is both an input and an output is one pin.
struct Pin {
    std::string name{};
    std::string type{};
    /// Digits, or a parameter's name. Empty for no array.
    std::string arraySize{};
    /// GLSL. Empty for none.
    MappedText defaultValue{};
    bool isInput = false, isOutput = false;
    std::string inputDescription{}, outputDescription{};
    Span where{};
};

/// An imported file, without its own #import lines.
struct Library {
    std::string path{};
    MappedText text{};
};

struct CodeVersion {
    /// An #if expression. Empty for the last version, which applies when no other does.
    std::string when{};
    /// Without its #import lines.
    MappedText text{};
    /// Each after those it needs.
    std::vector<const Library*> libraries{};
};

struct Definition {
    std::string name{};
    /// Of the file that defines it.
    std::string path{};
    /// None for a definition that serves in either stage.
    std::optional<Stage> stage{};
    std::string documentation{};
    std::vector<Pin> pins{};
    /// Its Output block says None: it is there for what it does, and is never pruned.
    bool alwaysKept = false;
    std::vector<CodeVersion> code{};
    Span where{};
};

/// `Space.name.swizzle`. A node's own pin has no space.
struct Endpoint {
    std::string space{}, name{}, swizzle{};
    Span where{};
    /// The node meant, where a join has settled it and the author's words name none: `Domain.BaseColor`.
    std::optional<std::size_t> node{};

    std::string spell() const;
};

struct Mapping {
    /// From one of the node's outputs to a Global, not from outside to one of its inputs.
    bool isOutput = false;
    Endpoint to{}, from{};
    /// GLSL that stands in for `from`.
    std::optional<MappedText> literal{};
    Condition condition{};
    Span where{};
};

struct Node {
    std::string name{};
    /// Null if it could not be loaded, which has been reported.
    const Definition* definition = nullptr;
    Stage stage = Stage::Vertex;
    Condition condition{};
    /// In file order.
    std::vector<Mapping> mappings{};
    Span where{};
    /// A node can name only those of its own scope. The material's is 0.
    std::size_t scope = 0;
    /// The name of the domain or middleware that it came with.
    std::string owner{};
    /// It stands for a variable such as `Domain.BaseColor`: named after the namespace, with one pin and no code.
    bool isJunction = false;

    /// For messages: "Tint", "Vert (of Flat)", "Domain.BaseColor".
    std::string title() const;
};

/// A material or world parameter.
struct GraphParameter {
    std::string name{};
    /// The GLSL types it may be read as. Textures have two; an array has its element's.
    std::vector<std::string> types{};
    bool isArray = false;
};

struct Graph {
    /// In declaration order.
    std::vector<Node> nodes{};
    std::vector<GraphParameter> materialParameters{};
    /// All that the engine has, and those that the technique lists.
    std::vector<GraphParameter> worldParameters{};
    std::vector<std::string> listedWorldParameters{};
    /// From parameter to macro, where the author has chosen one.
    std::map<std::string, std::string> boundMacros{};
    /// Macros that are defined around the generated code.
    std::vector<std::string> outsideMacros{};
    /// Attributes not named here get the type that their mappings suggest.
    std::map<std::string, std::string> attributeTypes{};
    /// Whether the mesh has inPosition, which the vertex Global then starts as.
    bool hasPosition = true;
    /// The fragment Globals that are outputs, by location. By default all are, in order of first mention.
    std::optional<std::vector<std::string>> targets{};
    /// Fragment Globals that are not vec4.
    std::map<std::string, std::string> globalTypes{};
    /// jMonkeyEngine drops a node that no mapping names, even if it discards.
    bool keepsUnwiredEffects = false;
    /// jMonkeyEngine could load it too, so the author wants to hear where the two differ.
    bool isForEngine = true;
    Span where{};

    std::string typeOfGlobal(Stage stage, const std::string& name) const;
};

} // namespace shaderbake::graph
