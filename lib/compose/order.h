#pragma once

#include "compose/recipe.h"

#include <set>
#include <span>

namespace shaderbake::compose {

struct OrderedModule {
    const Module* module = nullptr;
    /// The module is included if any of these macros is defined. If there are none, it is always included.
    std::set<std::string> switches{};

    /// The #if line for `switches`, or nothing.
    std::string opening() const;
};

/// Returns the `wanted` modules and their dependencies, each once, in luma.gl's order. Deeper modules come first, where
/// depth is the longest chain of dependants. Ties keep the order of first mention, in which all the names of a list
/// come before the dependencies of any of them.
/// Reports cycles, and different modules of one name. A name that `library` lacks is ignored.
std::vector<OrderedModule> orderModules(std::span<const ModuleUse> wanted, std::span<const Module> library,
                                        Diagnostics& diagnostics);

} // namespace shaderbake::compose
