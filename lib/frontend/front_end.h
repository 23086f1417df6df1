// What an input format must provide, and what it is given.
#pragma once

#include "base/assets.h"
#include "base/json.h"
#include "graph/outline.h"
#include "program/program.h"

#include <algorithm>

namespace shaderbake {

/// A picture of something other than a node graph, in whichever forms the format can give.
struct Diagram {
    std::string name{};
    /// The file it is about, relative to the asset root.
    std::string file{};
    std::string text{}, dot{}, mermaid{}, svg{};
};

/// Something that a pack offers to programs, such as a node definition, made checkable while no program uses it.
struct LibraryItem {
    /// Names it, and holds what the front end found. A file or an item that cannot be compiled has only this.
    Program outline{};
    /// Programs that hold nothing else. It is sound if any one compiles.
    std::vector<Program> wrappers{};
    /// Names in its code that a real program may declare for it.
    std::set<std::string> suppliedNames{};
};

/// The files under one asset root, and what the front ends made of them.
struct Pack {
    explicit Pack(std::vector<const AssetRoot*> roots) : assets(std::move(roots)) {}

    Assets assets;
    /// The shaderbake.json that applies, if any.
    const Json* project = nullptr;
    /// Of its own roots, those that the layout of a Java project puts on the class path, and those that were only
    /// worked out from the paths in its files.
    std::vector<const AssetRoot*> resourceRoots, guessedRoots;
    std::vector<Program> programs;
    /// Filled only by a thorough load.
    std::vector<LibraryItem> library;
    /// By Program::name(). These two are filled only if LoadOptions asks.
    std::map<std::string, graph::Outline> outlines;
    std::vector<Diagram> diagrams;
    /// Files that were checked but give no program.
    std::size_t otherFiles = 0;
};

struct LoadOptions {
    /// Also check what no program needs.
    bool thorough = false;
    /// The engine whose refusals count, as after --compat. Empty for none.
    std::string engine{};
    /// Where the game must run.
    std::vector<Platform> platforms{Platform::Desktop};
    bool wantsDiagrams = false;
    /// How many threads a front end may use.
    unsigned jobs = 1;
    /// What -D and -U name, for formats whose files do not declare their parameters. They are applied later.
    std::map<std::string, std::optional<std::string>> pins{};

    bool runsOn(Platform platform) const { return std::ranges::count(platforms, platform) > 0; }
};

/// A front end's answer for a file that it wants to load.
struct Claim {
    /// The file's asset root within the tree, if the format fixes it.
    std::optional<std::string> root{};
    /// Otherwise: asset paths that the file names. The root is the ancestor under which they resolve.
    std::vector<std::string> references{};
    /// It has placeholders for a build tool or a wizard to fill in, and is not loaded.
    bool isTemplate = false;
    /// Other formats have such files as their parts. So it is taken only if it is named, or if nothing else is found.
    bool isLoose = false;
};

struct FrontEnd {
    /// For "nothing to do" messages, as in ".j3md".
    std::string_view looksFor;
    /// Called for every file of a folder or archive, so it should look at the name first.
    std::optional<Claim> (*claim)(const AssetRoot& tree, const std::string& file);
    /// Called once for each pack, with the claimed files as asset paths. A broken file must not stop the others.
    void (*load)(Pack& pack, std::span<const std::string> files, const LoadOptions& options, Diagnostics& diagnostics);
    std::span<const Code* const> codes;
    /// Optional. Called for every pack once all front ends have loaded it, to change programs of any format.
    void (*extend)(Pack& pack, Diagnostics& diagnostics) = nullptr;
    /// Optional. Adds the diagrams that depend on the user's settings, once those are applied to the pack's programs.
    void (*draw)(Pack& pack, std::span<const std::string> files, Diagnostics& diagnostics) = nullptr;
};

/// A file's text for a Claim, or nothing much: faults are for `load` to report.
std::string peekText(const AssetRoot& tree, const std::string& file);

} // namespace shaderbake
