#include "base/strings.h"
#include "compile/compile.h"
#include "compile/judge_job.h"
#include "compile/steps.h"

#include <fmt/format.h>
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

namespace shaderbake {
namespace {

EShLanguage languageOf(glsl::Stage stage) {
    constexpr std::array languages{EShLangVertex,   EShLangTessControl, EShLangTessEvaluation, EShLangGeometry,
                                   EShLangFragment, EShLangCompute,     EShLangTask,           EShLangMesh,
                                   EShLangRayGen,   EShLangIntersect,   EShLangAnyHit,         EShLangClosestHit,
                                   EShLangMiss,     EShLangCallable};
    return languages[static_cast<std::size_t>(stage)];
}

void initializeGlslang() {
    [[maybe_unused]] static const bool initialized = glslang::InitializeProcess();
}

void targetVulkan(glslang::TShader& shader, glslang::EShSource source, std::uint32_t version) {
    using namespace glslang;
    constexpr std::array clients{EShTargetVulkan_1_0, EShTargetVulkan_1_1, EShTargetVulkan_1_2, EShTargetVulkan_1_3};
    constexpr std::array languages{EShTargetSpv_1_0, EShTargetSpv_1_3, EShTargetSpv_1_5, EShTargetSpv_1_6};
    shader.setEnvInput(source, shader.getStage(), EShClientVulkan, 100);
    shader.setEnvClient(EShClientVulkan, clients.at(version % 10));
    shader.setEnvTarget(EShTargetSpv, languages.at(version % 10));
}

/// Lines read "ERROR: 0:12: 'name' : undeclared identifier" or "ERROR: Linking vertex stage: ...".
void readLog(std::string_view log, std::vector<CompileFault>& faults) {
    for (std::string_view line : split(log, '\n')) {
        if (line.starts_with("    ") && !faults.empty())
            faults.back().text.append(" ").append(trim(line));
        if (!line.starts_with("ERROR: ") || line.find("compilation errors.") != std::string_view::npos ||
            line.find("compilation terminated") != std::string_view::npos)
            continue;
        line.remove_prefix(7);
        CompileFault fault;
        if (const std::size_t colon = line.find(':', 2); line.starts_with("0:") && colon != std::string_view::npos) {
            fault.line = static_cast<std::uint32_t>(parseInteger(line.substr(2, colon - 2)).value_or(0));
            line = trim(line.substr(colon + 1));
        } else if (line.starts_with("Linking ")) {
            line = trim(line.substr(line.find(':') + 1));
        }
        if (const std::size_t close = line.find("' :", 1); line.starts_with('\'') && close != std::string_view::npos) {
            fault.subject = line.substr(1, close - 1);
            line = line.substr(close + 3);
        }
        fault.text = trim(line);
        faults.push_back(std::move(fault));
    }
    if (faults.empty())
        faults.push_back({.text = fmt::format("glslang refused this stage: {}", trim(log))});
}

constexpr const char* allowGlobalInitializers =
    "#ifdef GL_ES\n#extension GL_EXT_shader_non_constant_global_initializers : enable\n#endif\n";

/// Mesa refuses these, where glslang only warns.
std::string withWarningsAsErrors(std::string_view log) {
    std::string errors;
    for (const std::string_view line : split(log, '\n')) {
        constexpr std::string_view label = "WARNING: ";
        if (!line.starts_with(label))
            errors.append(line).append("\n");
        else if (line.find("type conversion on return values") != std::string_view::npos)
            errors.append("ERROR: ").append(line.substr(label.size())).append("\n");
    }
    return errors;
}

} // namespace

CompileResult judge(const JudgeJob& job) {
    initializeGlslang();
    TBuiltInResource resources = *GetDefaultResources();
    if (job.hasMinimalLoops)
        resources.limits = {};
    glslang::TShader shader(languageOf(job.stage));
    const char* text = job.source.c_str();
    shader.setStrings(&text, 1);
    if (job.hasDemotedConstants)
        shader.setPreamble(allowGlobalInitializers);
    const bool parses = shader.parse(&resources, 110, false, EShMsgCascadingErrors);
    CompileResult result;
    if (const std::string log = withWarningsAsErrors(shader.getInfoLog());
        !parses || log.find("ERROR: ") != std::string::npos) {
        readLog(log, result.faults);
        return result;
    }
    glslang::TProgram program;
    program.addShader(&shader);
    if (!program.link(EShMsgCascadingErrors))
        readLog(program.getInfoLog(), result.faults);
    return result;
}

SpirvWords compileGlsl(const CompileJob& job, LineNumbers lines, std::vector<CompileFault>& faults) {
    initializeGlslang();
    const bool forVulkan = !job.isForOpenGl();
    const auto rules = static_cast<EShMessages>(EShMsgCascadingErrors | EShMsgSuppressWarnings |
                                                (forVulkan ? EShMsgSpvRules | EShMsgVulkanRules : 0));
    glslang::TShader shader(languageOf(job.stage));
    const char* text = job.source.c_str();
    shader.setStrings(&text, 1);
    if (forVulkan)
        targetVulkan(shader, glslang::EShSourceGlsl, job.options.vulkanVersion);
    else if (job.hasDemotedConstants)
        shader.setPreamble(allowGlobalInitializers);
    if (!shader.parse(GetDefaultResources(), 110, false, rules)) {
        readLog(shader.getInfoLog(), faults);
        return {};
    }
    glslang::TProgram program;
    program.addShader(&shader);
    SpirvWords module;
    glslang::SpvOptions options;
    options.generateDebugInfo = lines == LineNumbers::Keep;
    if (!program.link(rules))
        readLog(program.getInfoLog(), faults);
    else if (forVulkan)
        glslang::GlslangToSpv(*program.getIntermediate(shader.getStage()), module, &options);
    return module;
}

std::string checkHlsl(const std::string& source, glsl::Stage stage, const std::string& entryPoint) {
    initializeGlslang();
    glslang::TShader shader(languageOf(stage));
    const char* text = source.c_str();
    shader.setStrings(&text, 1);
    shader.setEntryPoint(entryPoint.c_str());
    targetVulkan(shader, glslang::EShSourceHlsl, usualVulkanVersion);
    const auto rules =
        static_cast<EShMessages>(EShMsgReadHlsl | EShMsgHlslOffsets | EShMsgSpvRules | EShMsgVulkanRules);
    if (!shader.parse(GetDefaultResources(), 100, false, rules))
        return shader.getInfoLog();
    glslang::TProgram program;
    program.addShader(&shader);
    return program.link(rules) ? "" : program.getInfoLog();
}

} // namespace shaderbake
