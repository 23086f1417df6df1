#pragma once

#include "graph/plan.h"

namespace shaderbake::graph {

/// A node's code under its generated names, in the parts that go to different places in the shader.
struct NodeText {
    /// #extension lines, and macros that configure a library.
    MappedText preamble;
    MappedText helpers;
    MappedText body;
};

/// `pins` gives what to write for each pin.
NodeText rewriteCode(const Plan& plan, std::size_t node, std::span<const std::string> pins);

/// A default or a literal, with the names it borrows rewritten.
MappedText rewriteExpression(const Plan& plan, std::size_t node, const MappedText& expression);

/// A pin's type, which may be a struct of this node or another.
std::string rewriteType(const Plan& plan, std::size_t node, const std::string& type);

/// The preamble and helpers of a library.
NodeText splitLibrary(const LibraryCode& library);

} // namespace shaderbake::graph
