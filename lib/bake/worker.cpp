#include "bake/worker.h"

#include "bake/version.h"
#include "base/bytes.h"
#include "compile/compile.h"
#include "compile/versions.h"

#include <set>

namespace shaderbake {
namespace {

/// The first byte of an encoded job.
enum JobTag : char { CompileTag = 'C', JudgeTag = 'J', DriverTag = 'D' };

/// A job that builds the same tables of built-ins as this one.
std::optional<CompileJob> warmUpJobFor(std::string_view job) {
    if (job.starts_with(CompileTag))
        return fromBytes<CompileJob>(job.substr(1));
    if (job.starts_with(JudgeTag))
        return CompileJob{.source = fromBytes<JudgeJob>(job.substr(1)).source, .targets = {Target::Glsl}};
    return std::nullopt;
}

} // namespace

Hash toolchainKey() {
    return KeyBuilder()
        .add("version", version())
        .add("source", sourceFingerprint())
        .add("compilers", compilerFingerprint())
        .finish();
}

std::string encodeJob(CompileJob job) {
    return char{CompileTag} + toBytes(std::move(job));
}

std::string encodeJob(JudgeJob job) {
    return char{JudgeTag} + toBytes(std::move(job));
}

std::string encodeJob(DriverJob job) {
    return char{DriverTag} + toBytes(std::move(job));
}

std::string runCompileJob(std::string_view job) {
    const std::string_view bytes = job.substr(1);
    return job.starts_with(JudgeTag)    ? toBytes(judge(fromBytes<JudgeJob>(bytes)))
           : job.starts_with(DriverTag) ? toBytes(askDriver(fromBytes<DriverJob>(bytes)))
                                        : toBytes(compile(fromBytes<CompileJob>(bytes)));
}

WorkerService compileService() {
    const auto warmUp =
        [languages = std::set<std::pair<std::string, std::vector<Target>>>()](std::string_view request) mutable {
            const auto job = warmUpJobFor(request);
            if (job && languages.emplace(job->source.substr(0, job->source.find('\n')), job->targets).second)
                warmUpCompiler(*job);
        };
    return {toolchainKey().hex(), runCompileJob, warmUp};
}

} // namespace shaderbake
