// What is to be added to a program's own source: modules, hooks, and code for the hooks.
#pragma once

#include "base/diagnostic.h"
#include "base/mapped_text.h"
#include "glsl/language.h"

#include <map>
#include <optional>

namespace shaderbake::compose {

using glsl::Stage;

struct Injection {
    /// "fs:HOOK", "vs:#main-end", or text of the shader.
    std::string key{};
    Span where{};
    MappedText code{};
    double order = 0;
};

struct Hook {
    Stage stage = Stage::Vertex;
    std::string name{};
    Span where{};
    /// The name and the parameters.
    MappedText signature{};
    MappedText header{}, footer{};

    /// The key by which injections name it, such as "fs:NAME".
    std::string key() const;
};

struct Definition {
    std::string name{};
    /// Empty for a macro that is not defined.
    std::string text{};
    Span where{};
};

struct Deprecation {
    /// "function", or the type that the old variable was declared with.
    std::string type{};
    std::string oldName{}, newName{};
    bool isRemoved = false;
};

struct ModuleUse {
    std::string name{};
    Span where{};
    /// If so, the module is included only in permutations that define its presence macro.
    bool isOptional = false;
};

struct Module {
    std::string name{};
    Span where{};
    std::map<Stage, MappedText> code{};
    std::vector<ModuleUse> dependencies{};
    std::vector<Definition> defines{};
    std::vector<Injection> injections{};
    std::vector<Deprecation> deprecations{};
};

struct Recipe {
    /// Every module that may be named. One that is defined in several places has an entry for each.
    std::vector<Module> library{};
    std::vector<Injection> injections{};
    std::vector<Hook> hooks{};
    /// The severity for an injection whose key matches nothing. With none, it is not reported.
    std::optional<Severity> unknownHooks = Severity::Error;
};

/// "vs" or "fs".
std::string_view prefixOf(Stage stage);

/// The macro that is defined where a module is included: "my-fog" gives MODULE_MY_FOG.
std::string presenceMacro(std::string_view moduleName);

} // namespace shaderbake::compose
