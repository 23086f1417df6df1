#pragma once

#include "compose/recipe.h"

#include <set>
#include <span>

namespace shaderbake::compose {

struct OrderedModule {
    const Module* module = nullptr;
    /// It is there while any of these macros is defined. With none, it always is.
    std::set<std::string> switches{};

    /// The #if line for `switches`, or nothing.
    std::string opening() const;
};

/// `wanted` and all that they depend on, each once, in luma.gl's order: by the longest chain that leads to a module,
/// longest first, and then as they were first named, a list being read whole before its dependencies.
/// Reports cycles, and different modules of one name. A name that `library` lacks is passed over.
std::vector<OrderedModule> orderModules(std::span<const ModuleUse> wanted, std::span<const Module> library,
                                        Diagnostics& diagnostics);

} // namespace shaderbake::compose
