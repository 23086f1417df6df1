#include "bake/executors.h"
#include "bake/version.h"
#include "bake/worker.h"
#include "driver/build.h"
#include "driver/check.h"
#include "driver/emit.h"
#include "driver/results.h"
#include "driver/watch.h"

#include <shaderbake/shaderbake.h>

namespace shaderbake::api {

struct Baker::State {
    std::unique_ptr<Executor> executor;
    driver::ResidentCache resident{};
};

Baker::Baker(std::unique_ptr<Executor> executor)
    : state_(std::make_unique<State>(State{executor ? std::move(executor) : threadExecutor()})) {}
Baker::~Baker() = default;
Baker::Baker(Baker&& other) noexcept = default;
Baker& Baker::operator=(Baker&& other) noexcept = default;

BuildResult Baker::build(const BuildRequest& request, const Observer& observer) {
    BuildResult result;
    driver::runGuarded(result, [&] {
        driver::validate(request);
        driver::Build build(request, {*state_->executor, observer});
        if (request.inMemory)
            build.toMemory(state_->resident, result);
        else
            build.toDisk(nullptr, result);
    });
    return result;
}

Result Baker::check(const CheckRequest& request, const Observer& observer) {
    Result result;
    driver::runGuarded(result, [&] { driver::check(request, {*state_->executor, observer}, result); });
    return result;
}

EmitResult Baker::emit(const EmitRequest& request, const Observer& observer) {
    EmitResult result;
    driver::runGuarded(result, [&] { driver::emit(request, {*state_->executor, observer}, state_->resident, result); });
    return result;
}

Result Baker::watch(const BuildRequest& request, const std::function<void(const BuildResult&)>& onBuild,
                    const Observer& observer) {
    Result result;
    driver::runGuarded(result, [&] {
        driver::watch(request, {*state_->executor, observer}, state_->resident, onBuild);
    });
    return result;
}

std::string runJob(std::string_view job) {
    return runCompileJob(job);
}

std::unique_ptr<Executor> threadExecutor() {
    return std::make_unique<ThreadExecutor>();
}

std::unique_ptr<Executor> processExecutor(const std::string& program) {
    // An empty command would mean forking, which a caller must ask for by name.
    return std::make_unique<ProcessExecutor>(program.empty() ? "shaderbake" : program);
}

std::unique_ptr<Executor> forkingExecutor() {
    return std::make_unique<ProcessExecutor>(WorkerCommand());
}

std::string formatDiagnostics(const std::vector<Diagnostic>& diagnostics, MessageFormat format, bool colors) {
    return driver::formatPublic(diagnostics, format, colors);
}

std::string version() {
    return std::string(shaderbake::version());
}

} // namespace shaderbake::api
