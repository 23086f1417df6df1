#include "compile/compile.h"

#include "compile/legalize.h"

#include <algorithm>
#include <utility>

namespace shaderbake {
namespace {

StageModules makeModules(const CompileJob& job, LineNumbers lines, std::vector<CompileFault>& faults) {
    StageModules modules{compileGlsl(job, lines, faults)};
    if (faults.empty())
        modules.optimized = optimize(modules.unoptimized, job, faults);
    if (faults.empty())
        validate(modules.optimized, job, faults);
    return modules;
}

/// The translations start from a module for the usual Vulkan, if the source allows, and with no debug information.
/// So neither --target-env nor -g changes them. Nothing if `job` makes just such a module.
std::optional<StageModules> makeModulesToTranslate(CompileJob job, LineNumbers lines) {
    const std::uint32_t named = std::exchange(job.options.vulkanVersion, usualVulkanVersion);
    if (job.targets == std::vector{Target::Spirv} || (named == usualVulkanVersion && job.debug.files.empty()))
        return std::nullopt;
    std::vector<CompileFault> faults;
    StageModules modules = makeModules(job, lines, faults);
    if (faults.empty())
        return modules;
    job.options.vulkanVersion = named;
    faults.clear();
    return makeModules(job, lines, faults);
}

void addSpirvObject(SpirvWords module, const CompileJob& job, CompileResult& result) {
    std::vector<ResourceSlots> slots = job.slots;
    if (job.splitsSamplers) {
        spirv::Module split(module);
        spirv::splitSamplers(split, slots);
        module = split.words();
    }
    rebind(module, slots);
    if (!job.debug.files.empty())
        module = withAuthorsSource(module, job.debug);
    result.objects.push_back({Target::Spirv, bytesOf(module), "main"});
}

/// Its object is HLSL, for the target's compiler.
template <Target target>
void prepareForDirect3d(const StageModules& modules, const CompileJob& job, CompileResult& result) {
    CompileJob forModel = job;
    forModel.options.versions[Target::Hlsl] = shaderModelOf(target, job.options.versions);
    translateToHlsl(modules, forModel, result);
    if (result.faults.empty())
        result.objects.back().target = target;
}

/// By Target, from the one after SPIR-V.
constexpr std::array translations{translateToMsl,
                                  translateToHlsl,
                                  translateToGlsl,
                                  prepareForDirect3d<Target::Dxbc>,
                                  prepareForDirect3d<Target::Dxil>,
                                  prepareForWgsl};

CompileResult compileThroughSpirv(const CompileJob& job, LineNumbers lines) {
    CompileResult result;
    const StageModules modules = makeModules(job, job.debug.files.empty() ? lines : LineNumbers::Keep, result.faults);
    if (!result.faults.empty())
        return result;
    result.used = findUsedSlots(modules.optimized);
    result.used.compiled = reflectInterface(modules.unoptimized, job);
    const std::optional<StageModules> others = makeModulesToTranslate(job, lines);
    for (const Target target : job.targets) {
        if (target == Target::Spirv)
            addSpirvObject(modules.optimized, job, result);
        else
            translations.at(static_cast<std::size_t>(target) - 1)(others ? *others : modules, job, result);
    }
    return result.faults.empty() ? std::move(result) : CompileResult{std::move(result.faults)};
}

bool isTranslationFault(const CompileFault& fault) {
    return fault.kind == CompileFault::Kind::Translation;
}

} // namespace

void warmUpCompiler(const CompileJob& job) {
    std::vector<CompileFault> ignored;
    compileGlsl({.source = job.source.substr(0, job.source.find('\n')) + "\nvoid main() {}\n",
                 .targets = job.targets,
                 .options = job.options,
                 .isAsAuthored = job.isAsAuthored},
                LineNumbers::Drop, ignored);
}

CompileResult compile(const CompileJob& job) {
    if (job.isForOpenGl()) {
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
