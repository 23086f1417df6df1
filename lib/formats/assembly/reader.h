// The JSON of luma.gl's options, as *.assembly.json, *.module.json and shaderbake.json share it.
#pragma once

#include "base/assets.h"
#include "base/json.h"
#include "compose/recipe.h"

#include <span>

namespace shaderbake::assembly {

/// An array's elements or an object's members. None if the key is absent, null or, with a report, of another kind.
std::span<const Json> membersAt(const Json& object, std::string_view key, Json::Kind kind, Diagnostics& diagnostics);

/// Gathers one recipe. Whatever it reports, what it returns is safe to go on with.
class RecipeReader {
public:
    RecipeReader(Assets& assets, Diagnostics& diagnostics) : assets_(assets), diagnostics_(diagnostics) {}

    /// A string, or {"file": PATH}.
    MappedText readText(const Json& json);
    /// A name or an object. The module and its dependencies join the library.
    std::optional<compose::ModuleUse> readModule(const Json& json, std::string_view moreKeys = "");
    std::optional<std::string> readModuleFile(const std::string& path, Span reference);
    std::vector<compose::Definition> readDefines(const Json& owner);
    /// "inject", "hookFunctions" and "unknownHooks".
    void readHooks(const Json& owner);

    /// Call it after all the rest. Module names that no file has must by then have been written out somewhere.
    compose::Recipe finish();

private:
    std::optional<std::string> readModuleObject(const Json& json, const std::string& fallbackName,
                                                std::string_view moreKeys);
    std::vector<compose::Injection> readInjections(const Json& owner);
    std::vector<compose::Deprecation> readDeprecations(const Json& owner);
    std::optional<compose::Hook> readHook(const Json& json);
    MappedText readCode(const Json* json);

    Assets& assets_;
    Diagnostics& diagnostics_;
    compose::Recipe recipe_;
    /// The name of the module in each file that has been opened, if it has one.
    std::map<std::string, std::optional<std::string>> moduleFiles_;
    std::vector<compose::ModuleUse> notInFiles_;
    std::size_t depth_ = 0, bytes_ = 0;
};

} // namespace shaderbake::assembly
