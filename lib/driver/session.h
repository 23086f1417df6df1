#pragma once

#include "bake/bake.h"
#include "project/workspace.h"

#include <shaderbake/observer.h>
#include <shaderbake/request.h>
#include <shaderbake/result.h>

namespace shaderbake::driver {

/// What the caller lends to a request.
struct Context {
    api::Executor& executor;
    api::Observer observer{};
};

/// One request's files, loaded, with the steps that every command takes: select, bake, conclude.
class Session {
public:
    /// Settings come from the defaults, then shaderbake.json, then the request's options.
    Session(const api::Request& request, const Context& context, const Purpose& purpose = {});

    Diagnostics diagnostics;
    Workspace workspace;
    Settings settings;

    /// The request's, or else the working directory.
    const std::vector<std::string>& paths() const { return paths_; }

    /// The permutations of every program that has any. `usualMode` applies unless the settings name one.
    std::vector<Selection> select(PermutationMode usualMode);
    /// The one program that a request for a single program means. Throws UsageError if that is unclear.
    /// Null if there is none, which has been reported.
    const Program* chooseProgram(const std::string& technique, const std::string& signature);

    BakeObserver bakeObserver() const { return {observer_.progress, observer_.explain}; }

    /// The diagnostics as the user is to see them: sorted, each fault once, and with -W applied.
    std::vector<Diagnostic> findings() const;
    /// Puts `findings` and the status that follows from them in `result`. Returns whether none is an error.
    bool conclude(std::span<const Diagnostic> findings, api::Result& result) const;
    bool conclude(api::Result& result) const { return conclude(findings(), result); }
    /// A result that holds nothing else.
    api::Result verdict() const;

private:
    std::vector<std::string> paths_;
    api::Observer observer_;
    /// The start of a command that reads the same files. Empty if some are only in memory.
    std::string checkCommand_;
};

/// For commands that read no packs: `given`, or else where a build in the working directory would write.
fs::path cacheDirectory(const std::string& given);

} // namespace shaderbake::driver
