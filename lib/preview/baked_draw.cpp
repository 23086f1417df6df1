#include "preview/baked_draw.h"

#include "base/strings.h"

namespace shaderbake::preview {

render::DrawCall drawCallFor(const BakedProgram& program, const BakedPermutation& permutation, const Cache& cache) {
    render::DrawCall call{.renderState = program.forcedRenderState};
    call.renderState.insert(program.renderState.begin(), program.renderState.end());
    for (const std::uint32_t index : permutation.stages) {
        const BakedStage& stage = program.stages[index];
        const Artifact* artifact = stage.find(Target::Spirv);
        auto spirv = artifact ? cache.read(*artifact) : std::nullopt;
        if (!spirv)
            throw EnvironmentError("cannot draw " + program.file + ": the cache has no SPIR-V for it");
        call.shaders.push_back({stage.stage, std::move(*spirv), artifact->entryPoint, stage.reflection});
    }
    for (const Parameter& parameter : program.parameters)
        if (auto numbers = parseNumbers(parameter.defaultValue.value_or("")))
            call.uniforms[parameter.uniform] = std::move(*numbers);
    return call;
}

std::optional<std::vector<double>> parseNumbers(std::string_view text) {
    std::vector<double> numbers;
    for (const std::string_view word : splitWords(text)) {
        const auto number = word == "true" ? 1.0 : word == "false" ? 0.0 : parseReal(word);
        if (!number)
            return std::nullopt;
        numbers.push_back(*number);
    }
    return numbers.empty() ? std::nullopt : std::optional(std::move(numbers));
}

} // namespace shaderbake::preview
