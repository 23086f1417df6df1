#include "bake/worker.h"

#include "bake/version.h"
#include "base/bytes.h"
#include "compile/compile.h"
#include "compile/versions.h"

#include <set>

namespace shaderbake {

Hash toolchainKey() {
    return KeyBuilder()
        .add("version", version())
        .add("source", sourceFingerprint())
        .add("compilers", compilerFingerprint())
        .finish();
}

std::string runCompileJob(std::string_view job) {
    return toBytes(compile(fromBytes<CompileJob>(job)));
}

WorkerService compileService() {
    const auto warmUp =
        [languages = std::set<std::pair<std::string, std::vector<Target>>>()](std::string_view request) mutable {
            const auto job = fromBytes<CompileJob>(request);
            if (languages.emplace(job.source.substr(0, job.source.find('\n')), job.targets).second)
                warmUpCompiler(job);
        };
    return {toolchainKey().hex(), runCompileJob, warmUp};
}

} // namespace shaderbake
