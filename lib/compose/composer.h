// Puts a stage together in luma.gl's order: preamble, modules, #decl injections, hook functions, source.
#pragma once

#include "compose/order.h"

namespace shaderbake::compose {

/// For any number of programs that share a recipe, which must outlive it.
class Composer {
public:
    Composer(const Recipe& recipe, std::span<const OrderedModule> modules);

    /// For the vertex or the fragment stage.
    MappedText compose(Stage stage, const MappedText& preamble, const MappedText& source);

    /// Reports injections into hooks and points that do not exist.
    void reportUnknownHooks(Diagnostics& diagnostics) const;
    /// The injections at text that was in none of the stages composed so far.
    std::vector<const Injection*> unplaced() const;
    /// As the recipe asks, but no worse than `severity`.
    void reportNowhere(const Injection& injection, Severity severity, Diagnostics& diagnostics) const;

private:
    struct Contribution {
        const Injection* injection;
        /// The module that it comes and goes with, if that is optional.
        const Module* guard;
    };
    struct Parts {
        MappedText modules, declarations, source;
    };

    MappedText codeFor(const std::string& key) const;
    MappedText hookFunctions(Stage stage) const;
    Parts inject(Stage stage, const Parts& parts);
    std::vector<std::string> knownKeys() const;

    const Recipe& recipe_;
    std::span<const OrderedModule> modules_;
    /// By key, each list in the order of the output.
    std::map<std::string, std::vector<Contribution>> contributions_;
    std::set<std::string> placedTexts_;
};

} // namespace shaderbake::compose
