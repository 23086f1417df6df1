// shaderbake as a library: a request goes in, and a result comes out. It needs C++17.
#pragma once

#include <shaderbake/executor.h>
#include <shaderbake/observer.h>
#include <shaderbake/request.h>
#include <shaderbake/result.h>

namespace shaderbake::api {

/// Does what the commands of the same names do. It prints nothing, and reports faults in its results, not by throwing;
/// exceptions from an Observer or Executor of yours, and std::bad_alloc, pass through.
///
/// It remembers what `emit` and builds in memory compiled, so keep one for as long as you edit. Use it from one thread
/// at a time.
class SHADERBAKE_API Baker {
public:
    explicit Baker(std::unique_ptr<Executor> executor = threadExecutor());
    ~Baker();
    Baker(Baker&& other) noexcept;
    Baker& operator=(Baker&& other) noexcept;

    BuildResult build(const BuildRequest& request, const Observer& observer = {});
    Result check(const CheckRequest& request, const Observer& observer = {});
    EmitResult emit(const EmitRequest& request, const Observer& observer = {});

    /// Builds now and after each change on disk, and gives each result to `onBuild`. It returns when the observer
    /// cancels, or at once if the request is wrong.
    Result watch(const BuildRequest& request, const std::function<void(const BuildResult&)>& onBuild,
                 const Observer& observer = {});

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// As in "0.1.0".
SHADERBAKE_API std::string version();

} // namespace shaderbake::api
