#include "permute/scripts.h"

#include "base/strings.h"

#include <algorithm>
#include <unordered_set>

namespace shaderbake {
namespace {

std::vector<glsl::Macro> macrosFrom(const std::vector<glsl::Define>& defines) {
    std::vector<glsl::Macro> macros;
    macros.reserve(defines.size());
    for (const glsl::Define& define : defines)
        macros.push_back(glsl::Macro::constant(define.name, define.text));
    return macros;
}

std::vector<glsl::Define> definesOf(glsl::Version version, const SourceDialect& dialect) {
    std::vector<glsl::Define> defines = glsl::builtinDefines(version, dialect.extensions);
    if (dialect.isVulkan)
        defines.push_back({"VULKAN", "100"});
    return defines;
}

} // namespace

ProgramScripts::ProgramScripts(const Program& program, Diagnostics& diagnostics) : program_(&program) {
    std::unordered_set<std::string_view> namedByAxes;
    for (const Axis& axis : program.axes) {
        auto& ofAxis = axisMacros_.emplace_back();
        for (const AxisValue& value : axis.values)
            for (const glsl::Macro& macro : ofAxis.emplace_back(macrosFrom(value.defines)))
                for (const glsl::Token& token : macro.body)
                    namedByAxes.insert(token.text);
    }
    for (const StageSource& stage : program.stages) {
        std::unordered_set<std::string_view> named = namedByAxes;
        for (const glsl::Token& token :
             scripts_.emplace_back(stage.text, diagnostics, program.dialect.preprocessor).tokens())
            if (token.isIdentifier() || token.is("##"))
                named.insert(token.text);
        // Pasting can make any name.
        const auto isNamed = [&](const glsl::Define& define) {
            return named.contains(define.name) || named.contains("##");
        };
        auto& visible = visible_.emplace_back();
        for (std::size_t axis = 0; axis < program.axes.size(); ++axis)
            if (std::ranges::any_of(program.axes[axis].values, [&](const AxisValue& value) {
                    return std::ranges::any_of(value.defines, isNamed);
                }))
                visible.push_back(axis);
    }
}

glsl::Preprocessed ProgramScripts::preprocess(std::size_t stage, const Setting& setting,
                                              const glsl::MacroTable& builtins, Diagnostics& diagnostics,
                                              std::optional<glsl::PreprocessorRules> rules) const {
    glsl::MacroTable macros = builtins;
    for (const std::size_t axis : visible_[stage])
        for (const glsl::Macro& macro : axisMacros_[axis][setting[axis]])
            macros[macro.name.text] = &macro;
    return glsl::preprocess(scripts_[stage], std::move(macros), rules.value_or(program_->dialect.preprocessor),
                            diagnostics);
}

BuiltinMacros BuiltinMacros::forOpenGl(glsl::Version version, SourceDialect dialect) {
    std::erase_if(dialect.extensions, [&](const std::string& name) {
        return version.number < 150 && isOneOf(name, "GL_ARB_texture_multisample GL_ARB_gpu_shader5");
    });
    return {version, dialect};
}

BuiltinMacros::BuiltinMacros(glsl::Version version, const SourceDialect& dialect)
    : defines_(definesOf(version, dialect)), macros_(macrosFrom(defines_)) {
    for (const glsl::Macro& macro : macros_)
        table_[macro.name.text] = &macro;
}

} // namespace shaderbake
