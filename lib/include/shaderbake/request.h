// What to build, check or emit. Relative paths start at the working directory.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace shaderbake::api {

/// A setting, named by its flag or by its key in shaderbake.json: {"-D", "Waves=4"}, {"targets", "spirv,msl"}.
/// A switch needs no value. Give a list as one Option for each item.
struct Option {
    std::string name{};
    std::string value{};
};

struct Request {
    /// Files, folders or zips. With neither these nor `files`, the working directory.
    std::vector<std::string> paths{};
    /// A pack in memory, by asset path, as in "Materials/Water.j3md". It may hold a shaderbake.json.
    std::map<std::string, std::string> files{};
    /// By path on disk: text to read in place of a file's, as an editor holds it.
    std::map<std::string, std::string> unsavedFiles{};
    /// They override shaderbake.json.
    std::vector<Option> options{};
};

/// A cache that machines share. It is no Option, because a pack must never choose where credentials are sent.
struct RemoteCache {
    /// A folder, or an http:// or https:// URL.
    std::string location{};
    bool isReadOnly = false;
    double timeoutSeconds = 5;
    std::string user{}, password{}, token{};
    /// A file of certificate authorities to trust.
    std::string certificates{};
};

/// Files for a game to ship or compile. Each is written only if it is named.
struct Shipping {
    std::string archive{};
    /// C++ structs for the std140 blocks.
    std::string header{};
    std::string headerNamespace = "shaders";
};

/// The list of what was read, for Make and Ninja.
struct DepfileRequest {
    std::string path{};
    /// By default the archive, or else the manifest.
    std::string target{};
    bool listsFolders = false;
};

struct BuildRequest : Request {
    /// Write nothing, and give the manifest, objects and archive in the result.
    bool inMemory = false;
    Shipping shipping{};
    std::optional<DepfileRequest> depfile{};
    /// As in "1/4": bake only that share, for `shaderbake merge`.
    std::string shard{};
    std::optional<RemoteCache> remote{};
    /// Despite errors, give a manifest of the permutations that did bake, if any did. The status is still InputErrors.
    bool keepsGoing = false;
};

struct CheckRequest : Request {
    /// The most permutations of all the programs of shader packs together. The default takes a few minutes
    /// on two cores for the largest public packs.
    std::size_t packBudget = 2000;
    /// Name every branch that cannot be reached, not just the first 20.
    bool namesAllBranches = false;
    /// Write the faults found to the file of the "baseline" option.
    bool updatesBaseline = false;
    std::optional<RemoteCache> remote{};
    /// Also ask this machine's OpenGL driver about the programs that an engine would compile.
    bool asksDriver = false;
};

/// One stage of the permutation that the defaults and "-D" give. The files must lead to one definition, or "only" must
/// choose one.
struct EmitRequest : Request {
    /// A target's name, "source" (with all its #if guards) or "reflection".
    std::string form = "spirv";
    /// By default that of the stage file which is named, or else the last, which is the fragment stage if there is one.
    std::string stage{};
    /// By default "Default", or else the first.
    std::string technique{};
    /// By default the first.
    std::string signature{};
};

} // namespace shaderbake::api
