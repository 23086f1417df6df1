// The permutations of one program, boiled down to the stages that really differ.
//
//     setting -> (only the axes a stage can see) -> preprocessed tokens -> Variant -> (its neighbours) -> LinkedStage
#pragma once

#include "bake/faults.h"
#include "bake/hidden_declarations.h"
#include "bake/options.h"
#include "bake/registers.h"
#include "base/hash.h"
#include "permute/select.h"

namespace shaderbake {

/// What all compilations of a program share.
struct PreparedProgram {
    PreparedProgram(const Program& program, Diagnostics& diagnostics)
        : scripts(program, diagnostics),
          declared(program.dialect.isVulkan ? findVulkanDeclarations(scripts) : findDeclared(scripts)),
          hidden(findHiddenDeclarations(scripts, declared)) {}

    ProgramScripts scripts;
    std::vector<DeclaredVariable> declared;
    std::vector<glsl::Variable> hidden;
};

/// A stage with distinct tokens.
struct Variant {
    std::size_t stage;
    /// The first, and so the simplest, setting that gives it.
    std::size_t setting;
    glsl::Interface io{};
    Diagnostics faults{};
    /// For its implicitly sized arrays that are larger in another stage.
    glsl::ArraySizes arraySizes{};
};

/// A variant with its varyings placed: one thing to compile.
struct LinkedStage {
    std::size_t variant, setting;
    std::vector<glsl::Placement> placements;
    std::vector<ViewRegister> views;
    /// For Vulkan's GLSL alone: what its translations must change, and the resources whose names an earlier stage
    /// uses for something else, by id.
    std::vector<VaryingFix> varyings{};
    std::vector<std::uint32_t> clashingNames{};
    Hash key{};
};

/// The selected permutations of one program in one dialect. Vulkan's GLSL and OpenGL's see different macros, so a
/// program that is baked for both has two of these. So has one in Vulkan's GLSL, whose second is translated back.
struct Compilation {
    static constexpr std::uint32_t none = UINT32_MAX;

    Compilation(const Selection& chosen, const PreparedProgram& program, const BakeOptions& options, bool forVulkan);

    const Selection* selection;
    const PreparedProgram* prepared;
    glsl::Dialect dialect;
    std::vector<Target> targets;
    bool lowersPushConstants;
    BuiltinMacros builtins;

    Layout layout;
    std::vector<Variant> variants;
    std::vector<LinkedStage> linked;
    /// By stage, then by setting. A stage with errors, but for those in declarations, is linked to `none`.
    std::vector<std::vector<std::uint32_t>> variantOf, linkedOf;
    std::vector<Fault> faults;

    const Program& program() const { return *selection->program; }
    bool isForOpenGl() const { return targets == std::vector{Target::Glsl}; }
    glsl::Preprocessed preprocess(std::size_t stage, std::size_t setting, Diagnostics& diagnostics) const;
    glsl::Unit analyze(const Variant& variant, glsl::Preprocessed preprocessed, Diagnostics& diagnostics) const;
    /// Fills in its io and faults.
    void readInterface(Variant& variant) const;
    void addFaults(const Diagnostics& found, std::size_t setting, std::optional<std::size_t> stage);
};

/// Fills in variants and variantOf.
void findVariants(std::span<Compilation> compilations, const BakeOptions& options);

/// Fills in layout, linked, linkedOf and faults, for all the compilations of one program.
void linkPermutations(std::span<Compilation> compilations, const BakeOptions& options);

} // namespace shaderbake
