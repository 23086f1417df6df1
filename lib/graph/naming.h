// The one place that makes identifiers. Each node's names are its own, yet a name that
// a node uses without declaring still finds what it would find in jMonkeyEngine's single scope.
#pragma once

#include "graph/node_code.h"
#include "graph/wiring.h"

namespace shaderbake::graph {

/// A name that only other nodes declare.
struct Borrowing {
    /// Nearest first, with their identifiers for it. The first whose condition holds is meant.
    std::vector<std::pair<std::size_t, std::string>> lenders;
    /// What the borrower's code says: the lender's identifier, or a macro that picks among several.
    std::string identifier;
};

struct NodeNames {
    std::vector<std::string> pins;
    /// A name that is absent keeps its spelling.
    std::map<std::string_view, std::string> values, callables;
    std::map<std::string_view, Borrowing> borrowed;
    /// Helpers that add an overload to a built-in or a library's function, with the macro that keeps them single.
    std::map<std::string_view, std::string> overloads;
    /// What the code reaches by its generated name: m_Color, Global_color, Other_output.
    std::vector<Source> impliedReads;
    /// Libraries that it or only another node imports.
    std::vector<const Library*> libraries;
    /// Macros that it defines for a library to see.
    NameSet librarySettings;
    /// It does something that no wire shows.
    bool hasEffect = false;
    bool lends = false;
};

class Naming {
public:
    /// Adds to `wiring` the uniforms that only code names.
    Naming(const Graph& graph, Wiring& wiring, const CodeBook& code);

    const NodeNames& of(std::size_t node) const { return nodes_[node]; }
    const std::string& global(const std::string& name) const { return globals_.at(name); }
    /// For a bool, which crosses between stages as an int.
    const std::string& carrier(std::size_t node, std::size_t pin) const { return carriers_.at({node, pin}); }
    /// Uniforms that a library names without declaring.
    const std::vector<Source>& readsOf(const Library* library) const { return libraryReads_.at(library); }

private:
    struct Declarer {
        std::size_t node;
        bool isCallable, isLocal;
    };

    std::string unique(std::string_view prefix, std::string_view name);
    void surveyLibraries();
    void nameOwn(std::size_t index);
    void nameSymbol(std::size_t index, const NodeCode& code, const Mention& mention);
    void resolveForeign(std::size_t index, std::string_view name, bool isCall, Span where);
    std::optional<Source> resolveGenerated(std::string_view name, Stage stage, Span where);
    void borrow(std::size_t index, std::string_view name, bool isCall);

    const Graph& graph_;
    Wiring& wiring_;
    const CodeBook& code_;
    std::vector<NodeNames> nodes_;
    std::set<std::string, std::less<>> taken_, outsideMacros_;
    std::map<std::string, std::string> globals_;
    std::map<std::pair<std::size_t, std::size_t>, std::string> carriers_;
    std::map<std::string, Source, std::less<>> generated_;
    std::map<std::string_view, std::vector<Declarer>> declarers_;
    /// For each stage, each library with the list that it came in.
    std::map<Stage, std::vector<std::pair<const Library*, const CodeVersion*>>> libraries_;
    std::map<const Library*, std::vector<Source>> libraryReads_;
    std::map<std::pair<std::string_view, Stage>, std::pair<const Definition*, std::string>> overloaders_;
};

} // namespace shaderbake::graph
