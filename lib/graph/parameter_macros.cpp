#include "graph/parameter_macros.h"

#include "base/strings.h"
#include "graph/codes.h"
#include "program/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::graph {
namespace {

class MacroBinder {
public:
    MacroBinder(const Graph& graph, Wiring& wiring, Diagnostics& diagnostics)
        : graph_(graph), wiring_(wiring), diagnostics_(diagnostics) {
        wiring.macros = graph.boundMacros;
        for (const auto& entry : graph.boundMacros)
            taken_.insert(entry.second);
    }

    void bind(const Condition& condition) {
        for (const Condition* test : condition.tests()) {
            if (test->kind == Condition::Kind::Equals) {
                diagnostics_.report(
                    shaderbake::codes::badCondition, test->where,
                    fmt::format("a node's condition cannot compare '{}'; it tests only whether it is set", test->name));
            } else if (!findNamed(graph_.materialParameters, test->name)) {
                diagnostics_
                    .report(codes::unknownName, test->where,
                            fmt::format("there is no material parameter '{}'", test->name))
                    .withHelp(didYouMean(test->name, namesOf(graph_.materialParameters)));
            } else if (tested_.insert(test->name).second) {
                wiring_.conditionTests.push_back(test);
                warnIfRebound(*test, macroFor(test->name));
            }
        }
    }

    void bindSize(const Node& node, const Pin& pin) {
        if (pin.arraySize.empty() || isDigit(pin.arraySize[0]))
            return;
        const GraphParameter* parameter = findNamed(graph_.materialParameters, pin.arraySize);
        if (!parameter || parameter->isArray || parameter->types != std::vector<std::string>{"int"}) {
            diagnostics_
                .report(codes::unknownName, node.where,
                        fmt::format("'{}.{}' is sized by '{}', which is not an Int material parameter", node.name,
                                    pin.name, pin.arraySize))
                .withNote(pin.where, "the array is declared here")
                .withHelp(parameter ? "" : fmt::format("add 'Int {}' to MaterialParameters", pin.arraySize));
        } else if (sizing_.insert(pin.arraySize).second) {
            macroFor(pin.arraySize);
            wiring_.sizeParameters.emplace_back(pin.arraySize, node.where);
        }
    }

private:
    const std::string& macroFor(const std::string& parameter) {
        const auto [entry, isNew] = wiring_.macros.try_emplace(parameter, toUpper(parameter));
        // `Color` and `color` are two parameters.
        while (isNew && !taken_.insert(entry->second).second)
            entry->second += "_2";
        return entry->second;
    }

    void warnIfRebound(const Condition& test, const std::string& macro) {
        if (graph_.boundMacros.contains(test.name) && macro != toUpper(test.name))
            diagnostics_
                .report(codes::reboundCondition, test.where,
                        fmt::format(
                            "this condition works here, but jMonkeyEngine never finds '{}' set: Defines binds it to {}",
                            test.name, macro))
                .withHelp(fmt::format("bind it to {} for the same picture in both", toUpper(test.name)));
    }

    const Graph& graph_;
    Wiring& wiring_;
    Diagnostics& diagnostics_;
    std::set<std::string> taken_, tested_, sizing_;
};

} // namespace

void bindMacros(const Graph& graph, Wiring& wiring, Diagnostics& diagnostics) {
    MacroBinder binder(graph, wiring, diagnostics);
    for (const Node& node : graph.nodes) {
        binder.bind(node.condition);
        for (const Mapping& mapping : node.mappings)
            binder.bind(mapping.condition);
        if (node.definition)
            for (const Pin& pin : node.definition->pins)
                binder.bindSize(node, pin);
    }
}

} // namespace shaderbake::graph
