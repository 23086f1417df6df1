#include "driver/watch.h"

#include "base/errors.h"
#include "dependencies/watcher.h"
#include "driver/build.h"
#include "driver/results.h"

namespace shaderbake::driver {
namespace {

/// Equal for two loads that would bake and report the same.
Hash fingerprintOf(const Build& build, const BuildInputs& inputs) {
    KeyBuilder key;
    key.add("programs", hashInputs(build.selections(), build.session().settings.bake));
    for (const fs::path& file : inputs.files)
        key.add("file", file.string());
    for (const Diagnostic& diagnostic : build.session().diagnostics.sorted())
        key.add("fault", diagnostic.identity());
    return key.finish();
}

class WatchLoop {
public:
    WatchLoop(const api::BuildRequest& request, const Context& context, ResidentCache& resident,
              const BuildListener& onBuild)
        : request_(request), context_(context), resident_(resident), onBuild_(onBuild) {}

    [[noreturn]] void run() {
        const Cancellation cancellation(context_.observer.isCancelled);
        buildFirst();
        for (;;)
            reload(watcher_.wait(cancellation));
    }

private:
    using Clock = std::chrono::steady_clock;

    /// Unguarded: if the request itself is wrong, there is nothing to wait for.
    void buildFirst() {
        const auto started = Clock::now();
        Build build(request_, context_);
        rebuild(build, Watcher::Change::Input, started);
    }

    void reload(Watcher::Change change) {
        const auto started = Clock::now();
        std::optional<Build> build;
        api::BuildResult failure;
        runGuarded(failure, [&] { build.emplace(request_, context_); });
        if (build)
            rebuild(*build, change, started);
        else if (failure.status == api::Status::Cancelled || shouldReport(Hash::of(failure.error), change))
            deliver(failure);
    }

    void rebuild(Build& build, Watcher::Change change, Clock::time_point started) {
        BuildInputs inputs = build.inputs();
        const Hash fingerprint = fingerprintOf(build, inputs);
        // While the input is at fault, less of it may have been read than its repair will touch.
        if (build.session().diagnostics.hasErrors()) {
            inputs.files.merge(watched_.files);
            inputs.folders.merge(watched_.folders);
        }
        watcher_.watch(watched_ = inputs);
        if (!shouldReport(fingerprint, change))
            return;

        api::BuildResult result;
        runGuarded(result, [&] {
            if (request_.inMemory)
                build.toMemory(resident_, result);
            else
                build.toDisk(&resident_.programs, result);
        });
        result.statistics.seconds = std::chrono::duration<double>(Clock::now() - started).count();
        deliver(result);
        if (context_.executor.sharesCompilerTables())
            warmUpCompilers(build.session().settings.bake);
    }

    void deliver(const api::BuildResult& result) const {
        if (result.status == api::Status::Cancelled)
            throw Cancelled();
        onBuild_(result);
    }

    /// Whether an input was edited, or the outcome differs from the last. Other changes pass in silence, so that a log
    /// file inside the pack does not set off another round.
    bool shouldReport(const Hash& fingerprint, Watcher::Change change) {
        return std::exchange(lastFingerprint_, fingerprint) != fingerprint || change == Watcher::Change::Input;
    }

    const api::BuildRequest& request_;
    const Context& context_;
    ResidentCache& resident_;
    const BuildListener& onBuild_;
    Watcher watcher_;
    BuildInputs watched_;
    Hash lastFingerprint_;
};

} // namespace

void watch(const api::BuildRequest& request, const Context& context, ResidentCache& resident,
           const BuildListener& onBuild) {
    validate(request);
    if (!request.shard.empty())
        throw UsageError("--watch and --shard do not go together");
    WatchLoop(request, context, resident, onBuild).run();
}

} // namespace shaderbake::driver
