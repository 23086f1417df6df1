// A node graph as boxes and links, with every decision made but the notation.
#pragma once

#include "graph/outline.h"

namespace shaderbake::diagram {

struct Port {
    std::string name{}, type{};
    /// What an input holds when nothing feeds it.
    std::string fallback{};
    /// A link that is not pruned ends here.
    bool isUsed = false;
    /// The vertex stage feeds it.
    bool isVarying = false;
};

struct Box {
    /// A Global has a box for each value that is read from it, and Output is the last of them.
    enum class Kind { Node, Material, World, Attribute, Literal, Global, Output };

    Kind kind = Kind::Node;
    Stage stage = Stage::Vertex;
    std::string name{};
    /// A node's definition, or the author's prefix for anything else: "MatParam".
    std::string origin{};
    std::string condition{};
    /// Why it is greyed: "pruned" or "off". Empty if it is not.
    std::string absence{};
    std::vector<Port> inputs{}, outputs{};
    /// The domain or middleware that a node came with.
    std::string owner{};
    /// A node with one pin that stands for a variable, such as Domain.BaseColor.
    bool isJunction = false;

    bool isCard() const { return kind == Kind::Node && !isJunction; }
    /// For a card: "Mix", or "Shade, of Forward".
    std::string subtitle() const { return owner.empty() ? origin : origin + ", of " + owner; }
    /// For anything but a card: "MatParam.Color".
    std::string fullName() const { return origin.empty() ? name : origin + "." + name; }
};

struct Link {
    struct End {
        std::size_t box = 0;
        /// Only nodes have ports.
        std::optional<std::size_t> port{};
        std::string swizzle{};
    };

    End from{}, to{};
    /// Empty where a Global keeps its earlier value.
    std::string type{};
    std::string condition{};
    bool isVarying = false, isLive = true;

    /// What to write beside it, a line each.
    std::vector<std::string> remarks() const;
};

struct Figure {
    std::string title{};
    /// Nodes are in the order they run.
    std::vector<Box> boxes{};
    std::vector<Link> links{};
};

/// With a setting, what that permutation leaves out is greyed; otherwise what all of them leave out.
Figure figureOf(const graph::Outline& outline, const Program& program, const std::optional<Setting>& setting);

/// The material's own nodes, and the values that they touch.
Figure ownPart(const Figure& whole);

inline constexpr std::array figureStages{Stage::Vertex, Stage::Fragment};

std::string toDot(const Figure& figure);
std::string toMermaid(const Figure& figure);
std::string toText(const Figure& figure);

} // namespace shaderbake::diagram
