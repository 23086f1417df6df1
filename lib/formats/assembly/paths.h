// Where the files and modules that a JSON file names are looked for.
#pragma once

#include "frontend/front_end.h"

namespace shaderbake::assembly {

inline constexpr std::string_view programSuffix = ".assembly.json", moduleSuffix = ".module.json";

/// `path` taken from the folder of the file `from` if there is such a file, and else from the asset roots.
std::string resolvePath(const Assets& assets, std::string_view from, const std::string& path);

/// The files that a module's name may mean: NAME.module.json as a path, or else in any folder of the first root
/// that has one, or else the module files that give themselves that name.
std::vector<std::string> findModuleFiles(const Assets& assets, std::string_view from, const std::string& name);

/// The names by which the module files in the roots can be asked for.
std::vector<std::string> moduleFileNames(const Assets& assets);

/// Only what lies outside the file's own folder has a say in where the asset root is.
Claim claimFor(const AssetRoot& tree, const std::string& file);

} // namespace shaderbake::assembly
