// What a node's or library's GLSL declares, mentions and does. Worked out once for each definition.
#pragma once

#include "glsl/scopes.h"
#include "glsl/script.h"
#include "graph/graph.h"

#include <memory>
#include <set>

namespace shaderbake::graph {

using NameSet = std::set<std::string_view>;

/// What one token of a node's code refers to, as far as the node alone can tell.
struct Mention {
    enum class Kind {
        Pin,
        /// A pin in the expression of an #if.
        PinTest,
        /// A constant, global or macro of the node, or a local directly in its main.
        OwnValue,
        /// A function or struct of the node.
        OwnCallable,
        /// Declared elsewhere, or built in.
        Foreign,
    };
    Kind kind;
    std::size_t token;
    std::size_t pin = 0;
};

struct NodeCode {
    NodeCode(const Definition& definition, const CodeVersion& code, Diagnostics& diagnostics);

    const CodeVersion* version;
    glsl::Script script;
    glsl::Names names;
    std::vector<Mention> mentions;
    /// Set if main's body can be pasted into the shader's. If not, main stays a function and is called.
    std::optional<glsl::Function> inlineMain;
    bool hasMain = false;
    /// Its main has a return, which leaves the whole shader.
    bool returnsEarly = false;
    /// Pins that code outside an inlined main names.
    std::set<std::size_t> pinsInHelpers;
    std::set<std::size_t> pinsAssigned;
    /// For each pin, the sets of #if tests under which it is read. Tests that are not only about definedness are left
    /// out.
    std::map<std::size_t, std::vector<std::vector<Condition>>> reads;

    std::string_view text(const Mention& mention) const { return script.tokens()[mention.token].text; }
    bool isCall(const Mention& mention) const;
    bool isInMain(std::size_t token) const {
        return inlineMain && token > inlineMain->open && token < inlineMain->close;
    }
};

struct LibraryCode {
    LibraryCode(const Library& imported, Diagnostics& diagnostics);

    const Library* library;
    glsl::Script script;
    NameSet declared, foreign;
    /// "name(types)" for each function.
    std::set<std::string> signatures;
    /// Globals that can be written, and functions and macros that lead to one or to a side effect.
    NameSet effectful;
};

/// discard, and built-ins that write something other than a Global.
bool isSideEffect(std::string_view word);

/// The analysis of every definition and library of a graph. It points into them.
class CodeBook {
public:
    CodeBook(const Graph& graph, Diagnostics& diagnostics);

    const std::vector<NodeCode>& of(const Node& node) const { return definitions_.at(node.definition); }
    const LibraryCode& of(const Library* library) const { return libraries_.at(library); }

private:
    std::map<const Definition*, std::vector<NodeCode>> definitions_;
    std::map<const Library*, LibraryCode> libraries_;
};

} // namespace shaderbake::graph
