#include "compile/compile.h"

#include "compile/steps.h"

#include <algorithm>
#include <cstring>

namespace shaderbake {

void warmUpCompiler(const CompileJob& job) {
    std::vector<CompileFault> ignored;
    compileGlsl({.source = job.source.substr(0, job.source.find('\n')) + "\nvoid main() {}\n", .targets = job.targets},
                ignored);
}

CompileResult compile(const CompileJob& job) {
    CompileResult result;
    const auto wants = [&](Target target) { return std::ranges::count(job.targets, target) > 0; };
    SpirvWords module = compileGlsl(job, result.faults);
    if (wants(Target::Glsl)) {
        if (result.faults.empty())
            result.objects.push_back({Target::Glsl, job.formatted, "main"});
        return result;
    }
    if (result.faults.empty())
        optimize(module, job, result.faults);
    if (result.faults.empty())
        validate(module, result.faults);
    if (result.faults.empty())
        result.objects = translate(module, job, result.faults);
    if (!result.faults.empty())
        return {std::move(result.faults)};

    if (wants(Target::Spirv)) {
        std::string bytes(module.size() * sizeof module[0], '\0');
        std::memcpy(bytes.data(), module.data(), bytes.size());
        result.objects.insert(result.objects.begin(), {Target::Spirv, std::move(bytes), "main"});
    }
    result.used = findUsedSlots(module);
    return result;
}

} // namespace shaderbake
