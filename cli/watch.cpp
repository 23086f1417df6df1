#include "cli/watch.h"

#include "delivery/watcher.h"

namespace shaderbake::cli {
namespace {

/// A path that is missing counts as both, since it may come back as either.
void addGivenPath(BuildInputs& inputs, const fs::path& path) {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored))
        inputs.files.insert(path.lexically_normal());
    if (!fs::is_regular_file(path, ignored))
        inputs.folders.insert(path);
}

/// Equal for two loads that would bake and report the same.
Hash outcomeOf(const Session& session, std::span<const Selection> selections, const BuildInputs& inputs) {
    KeyBuilder key;
    key.add("programs", hashInputs(selections, session.settings.bake));
    for (const fs::path& file : inputs.files)
        key.add("file", file.string());
    for (const Diagnostic& diagnostic : session.diagnostics.sorted())
        key.add("fault", diagnostic.identity());
    return key.finish();
}

class WatchLoop {
public:
    WatchLoop(const SharedFlags& flags, const Console& console, const std::set<fs::path>& outputs,
              const BuildRound& build)
        : flags_(flags), console_(console), outputs_(outputs), build_(build) {}

    [[noreturn]] void run() {
        // Unguarded: with a wrong command line there is nothing to wait for.
        round(Watcher::Change::Input);
        console_.err("Watching for changes; press Ctrl-C to stop\n");
        for (;;) {
            const Watcher::Change change = watcher_.wait();
            try {
                round(change);
            } catch (const std::runtime_error& error) {
                if (shouldReport(Hash::of(error.what()), change))
                    announce(console_, "error", error.what());
            }
        }
    }

private:
    void round(Watcher::Change change) {
        Session session(flags_, console_);
        const std::vector<Selection> selections = session.select(PermutationMode::ForBuild);
        BuildInputs inputs = inputsOf(session, flags_);
        const Hash outcome = outcomeOf(session, selections, inputs);
        inputs.outputs = outputs_;
        inputs.outputs.insert(session.settings.output);
        // While the input is at fault, less of it may have been read than its repair will touch.
        if (session.diagnostics.hasErrors()) {
            inputs.files.merge(watched_.files);
            inputs.folders.merge(watched_.folders);
        }
        watcher_.watch(watched_ = inputs);
        if (!shouldReport(outcome, change))
            return;
        try {
            build_(session, selections, memory_);
        } catch (const std::runtime_error& error) {
            announce(console_, "error", error.what());
        }
        // Only forked workers inherit the tables.
        if (session.settings.bake.workerCommand.empty())
            warmUpCompilers(session.settings.bake);
    }

    /// Whether an input was edited, or the outcome differs from the last. Other changes pass in silence, so that a log
    /// file inside the pack does not set off another round.
    bool shouldReport(const Hash& outcome, Watcher::Change change) {
        return std::exchange(lastOutcome_, outcome) != outcome || change == Watcher::Change::Input;
    }

    const SharedFlags& flags_;
    const Console& console_;
    const std::set<fs::path>& outputs_;
    const BuildRound& build_;
    Watcher watcher_;
    BuildInputs watched_;
    BakeMemory memory_;
    Hash lastOutcome_;
};

} // namespace

BuildInputs inputsOf(Session& session, const SharedFlags& flags) {
    BuildInputs inputs{session.workspace.filesRead()};
    for (const std::string& path : flags.paths.empty() ? std::vector<std::string>{"."} : flags.paths)
        addGivenPath(inputs, path);
    for (const Workspace::Member& member : session.workspace.members()) {
        for (const AssetRoot* root : member.pack.assets.roots()) {
            // A jar counts even if nothing was read from it: its next version may hide a built-in file.
            if (const fs::path place = root->onDisk("."); !place.empty())
                addGivenPath(inputs, place);
        }
    }
    return inputs;
}

void watch(const SharedFlags& flags, const Console& console, const std::set<fs::path>& outputs,
           const BuildRound& build) {
    WatchLoop(flags, console, outputs, build).run();
}

} // namespace shaderbake::cli
