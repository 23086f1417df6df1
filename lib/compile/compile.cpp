#include "compile/compile.h"

#include "compile/steps.h"

#include <algorithm>
#include <cstring>

namespace shaderbake {
namespace {

void addSpirvObject(const StageModules& modules, const CompileJob&, CompileResult& result) {
    std::string bytes(modules.optimized.size() * sizeof modules.optimized[0], '\0');
    std::memcpy(bytes.data(), modules.optimized.data(), bytes.size());
    result.objects.push_back({Target::Spirv, std::move(bytes), "main"});
}

/// By Target, for those that are made from SPIR-V.
constexpr std::array translations{addSpirvObject, translateToMsl, translateToHlsl};

CompileResult compileThroughSpirv(const CompileJob& job, LineNumbers lines) {
    CompileResult result;
    StageModules modules{compileGlsl(job, lines, result.faults)};
    if (result.faults.empty())
        modules.optimized = optimize(modules.unoptimized, job, result.faults);
    if (result.faults.empty())
        validate(modules.optimized, result.faults);
    if (!result.faults.empty())
        return result;
    result.used = findUsedSlots(modules.optimized);
    for (const Target target : job.targets)
        translations.at(static_cast<std::size_t>(target))(modules, job, result);
    return result.faults.empty() ? std::move(result) : CompileResult{std::move(result.faults)};
}

bool isTranslationFault(const CompileFault& fault) {
    return fault.kind == CompileFault::Kind::Translation;
}

} // namespace

void warmUpCompiler(const CompileJob& job) {
    std::vector<CompileFault> ignored;
    compileGlsl({.source = job.source.substr(0, job.source.find('\n')) + "\nvoid main() {}\n", .targets = job.targets},
                LineNumbers::Drop, ignored);
}

CompileResult compile(const CompileJob& job) {
    if (job.targets == std::vector{Target::Glsl}) {
        CompileResult result;
        compileGlsl(job, LineNumbers::Drop, result.faults);
        if (result.faults.empty())
            result.objects.push_back({Target::Glsl, job.formatted, "main"});
        return result;
    }
    CompileResult result = compileThroughSpirv(job, LineNumbers::Drop);
    if (!std::ranges::any_of(result.faults, isTranslationFault))
        return result;
    // Line numbers would change the output, so they are asked for only now that there is none.
    CompileJob named = job;
    named.options.strip = false;
    const CompileResult placed = compileThroughSpirv(named, LineNumbers::Keep);
    return std::ranges::any_of(placed.faults, isTranslationFault) ? placed : result;
}

} // namespace shaderbake
