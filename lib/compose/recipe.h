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

    /// What injections call it.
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
    /// It is there only while its presence macro is defined from outside.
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
    /// Every module that is in reach. One that was written out in several places is here as often.
    std::vector<Module> library{};
    std::vector<Injection> injections{};
    std::vector<Hook> hooks{};
    /// How to report an injection that goes nowhere, if at all.
    std::optional<Severity> unknownHooks = Severity::Error;
};

/// "vs" or "fs".
std::string_view prefixOf(Stage stage);

/// MODULE_ and the name in capitals.
std::string presenceMacro(std::string_view moduleName);

} // namespace shaderbake::compose
