// Puts a stage together in luma.gl's order: preamble, modules, #decl injections, hook functions, source.
#pragma once

#include "compose/order.h"

namespace shaderbake::compose {

/// Composes the stages of any number of programs that share a recipe. The recipe and the modules must outlive it.
class Composer {
public:
    Composer(const Recipe& recipe, std::span<const OrderedModule> modules);

    /// Returns the whole text of a stage, which must be the vertex or the fragment stage.
    MappedText compose(Stage stage, const MappedText& preamble, const MappedText& source);

    /// Reports injections into hooks and points that do not exist.
    void reportUnknownHooks(Diagnostics& diagnostics) const;
    /// The injections whose key is text to look for, and was not found in any stage composed so far.
    std::vector<const Injection*> unplaced() const;
    /// Reports an injection that has no place, with the milder of `severity` and the recipe's `unknownHooks`.
    void reportNowhere(const Injection& injection, Severity severity, Diagnostics& diagnostics) const;

private:
    struct Contribution {
        const Injection* injection;
        /// The optional module that it belongs to, whose presence macro guards it. Null if it always applies.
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
    /// The injections for each key, in the order in which they are written.
    std::map<std::string, std::vector<Contribution>> contributions_;
    std::set<std::string> placedTexts_;
};

} // namespace shaderbake::compose
