#include "bake/compilation.h"

#include "bake/array_sizes.h"
#include "bake/authored_link.h"
#include "bake/binding_checks.h"
#include "bake/follow_on_faults.h"
#include "bake/link.h"
#include "bake/provided_uniforms.h"
#include "bake/target_limits.h"
#include "base/parallel.h"
#include "glsl/repairs.h"
#include "glsl/vulkan_source.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// A stage under one combination of the axes that it can see.
struct View {
    Compilation* compilation;
    std::size_t stage, setting;
    Hash tokens{};
};

/// Leaves in variantOf the index of each setting's view, for now.
std::vector<View> findViews(Compilation& compilation) {
    std::vector<View> views;
    const std::vector<Setting>& settings = compilation.selection->settings;
    for (std::size_t stage = 0; stage < compilation.program().stages.size(); ++stage) {
        std::unordered_map<std::u16string, std::uint32_t> known;
        std::vector<std::uint32_t>& viewOf = compilation.variantOf.emplace_back();
        std::u16string visible;
        for (std::size_t setting = 0; setting < settings.size(); ++setting) {
            visible.clear();
            for (const std::size_t axis : compilation.prepared->scripts.visibleAxes(stage))
                visible.push_back(settings[setting][axis]);
            const auto [entry, isNew] = known.try_emplace(visible, static_cast<std::uint32_t>(views.size()));
            if (isNew)
                views.push_back({&compilation, stage, setting});
            viewOf.push_back(entry->second);
        }
    }
    return views;
}

Hash hashTokens(const View& view) {
    Diagnostics faults;
    const glsl::Preprocessed preprocessed = view.compilation->preprocess(view.stage, view.setting, faults);
    std::string text = std::to_string(view.stage) + "\n";
    for (const glsl::Token& token : preprocessed.tokens)
        text.append(token.text).push_back(view.compilation->dialect.vulkan || !token.spaceBefore ? '\n' : ' ');
    for (const glsl::Extension& extension : preprocessed.extensions)
        text.append("#").append(extension.name.text).append(extension.behavior);
    text += preprocessed.invariantAll ? "#invariant" : "";
    for (const glsl::Tokens line :
         view.compilation->program().dialect.isVulkan ? preprocessed.versionLines : std::vector<glsl::Tokens>())
        text += glsl::spell(line);
    text += glsl::spell(preprocessed.spirvPragmas);
    for (const Diagnostic& fault : faults.all())
        text += fault.identity();
    return Hash::of(text);
}

void mergeViews(Compilation& compilation, std::span<const View> views) {
    std::unordered_map<Hash, std::uint32_t> known;
    std::vector<std::uint32_t> variantOfView;
    for (const View& view : views) {
        const auto [entry, isNew] =
            known.try_emplace(view.tokens, static_cast<std::uint32_t>(compilation.variants.size()));
        if (isNew)
            compilation.variants.push_back({view.stage, view.setting});
        variantOfView.push_back(entry->second);
    }
    for (std::vector<std::uint32_t>& ofStage : compilation.variantOf)
        for (std::uint32_t& index : ofStage)
            index = variantOfView[index];
}

Layout layOut(std::span<const Compilation> compilations, const BakeOptions& options) {
    std::vector<const glsl::Variable*> seen;
    for (const Compilation& compilation : compilations) {
        for (const Variant& variant : compilation.variants)
            for (const glsl::Variable& variable : variant.io.variables)
                if (variable.mentioned && variable.kind != glsl::Variable::Kind::Output &&
                    (variable.kind != glsl::Variable::Kind::Input || variable.stage == Stage::Vertex))
                    seen.push_back(&variable);
    }
    for (const glsl::Variable& variable : compilations[0].prepared->hidden)
        seen.push_back(&variable);
    return {compilations[0].program(), options, compilations[0].prepared->declared, std::move(seen)};
}

/// OpenGL makes one thing of all that the stages declare under one name.
std::vector<std::uint32_t> findClashingNames(std::span<const LinkingStage> stages, std::size_t index,
                                             const Layout& layout) {
    std::vector<std::uint32_t> ids;
    for (const glsl::Variable& own : *stages[index].variables) {
        const auto clashes = [&](const glsl::Variable& other) {
            return own.isUniform() && other.isUniform() && other.name == own.name &&
                   (layout.idOf(other) != layout.idOf(own) || !haveSameStructure(other.type, own.type));
        };
        if (std::ranges::any_of(stages.first(index), [&](const LinkingStage& earlier) {
                return earlier.variables && std::ranges::any_of(*earlier.variables, clashes);
            }))
            ids.push_back(layout.idOf(own));
    }
    return ids;
}

glsl::Dialect dialectFor(const SourceDialect& source, const BakeOptions& options, bool forVulkan) {
    if (source.isVulkan)
        return {source.version, true};
    return {forVulkan ? glsl::Version{source.version.number == 460 ? 460 : 450} : options.compile.versions.glsl,
            forVulkan};
}

class PermutationLinker {
public:
    PermutationLinker(Compilation& compilation, const BakeOptions& options)
        : compilation_(compilation), options_(options), stages_(compilation.program().stages) {}

    void run() {
        for (const Variant& variant : compilation_.variants)
            compilation_.addFaults(variant.faults, variant.setting, variant.stage);
        compilation_.linkedOf.resize(stages_.size());
        std::map<std::vector<std::uint32_t>, std::vector<std::uint32_t>> known;
        std::vector<std::uint32_t> variants(stages_.size());
        for (std::size_t setting = 0; setting < compilation_.selection->settings.size(); ++setting) {
            for (std::size_t stage = 0; stage < stages_.size(); ++stage)
                variants[stage] = compilation_.variantOf[stage][setting];
            const auto [entry, isNew] = known.try_emplace(variants);
            if (isNew)
                entry->second = link(variants, setting);
            for (std::size_t stage = 0; stage < stages_.size(); ++stage)
                compilation_.linkedOf[stage].push_back(entry->second[stage]);
        }
    }

private:
    std::vector<std::uint32_t> link(std::span<const std::uint32_t> variants, std::size_t setting) {
        std::vector<LinkingStage> stages;
        for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
            const Variant& variant = compilation_.variants[variants[stage]];
            const bool isUsable = canStillCompile(variant.faults) && !variant.io.isTruncated;
            stages.push_back({stages_[stage].stage, isUsable ? &variant.io.variables : nullptr});
        }
        Diagnostics faults;
        const Layout& layout = compilation_.layout;
        const bool isVulkan = compilation_.program().dialect.isVulkan;
        if (isVulkan)
            linkAsAuthored(stages, layout, faults);
        else
            linkStages(stages, layout, compilation_.dialect, faults);
        const std::vector<ViewRegister> views = planViews(stages, layout);
        checkBindings(stages, layout, views, faults);
        compilation_.addFaults(faults, setting, std::nullopt);

        std::vector<std::uint32_t> linked(stages_.size(), Compilation::none);
        for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
            if (!stages[stage].variables)
                continue;
            LinkedStage each{variants[stage], setting, stages[stage].placements, views};
            if (isVulkan)
                each.varyings = fixVaryings(stages, stage, compilation_.targets);
            if (isVulkan && options_.wants(Target::Glsl))
                each.clashingNames = findClashingNames(stages, stage, layout);
            linked[stage] = intern(std::move(each));
        }
        return linked;
    }

    /// The index of an equal stage, if there is one. Otherwise this one is checked and added.
    std::uint32_t intern(LinkedStage stage) {
        const Variant& variant = compilation_.variants[stage.variant];
        std::erase_if(stage.views, [&](const ViewRegister& view) {
            return std::ranges::none_of(variant.io.variables, [&](const glsl::Variable& variable) {
                return variable.mentioned && variable.isUniform() && compilation_.layout.idOf(variable) == view.id;
            });
        });
        for (auto [known, end] = linkedByVariant_.equal_range(stage.variant); known != end; ++known)
            if (const LinkedStage& other = compilation_.linked[known->second];
                other.placements == stage.placements && other.views == stage.views &&
                other.varyings == stage.varyings && other.clashingNames == stage.clashingNames)
                return known->second;

        Diagnostics faults;
        for (const Target target : compilation_.targets)
            if (!variant.faults.hasErrors())
                checkTargetLimits({compilation_.program(), stages_[variant.stage].stage, variant.io, stage.placements},
                                  target, options_, faults);
        checkProvidedUniforms(compilation_.program(), stages_[variant.stage].stage, variant.io, faults);
        compilation_.addFaults(faults, stage.setting, variant.stage);
        const auto index = static_cast<std::uint32_t>(compilation_.linked.size());
        linkedByVariant_.emplace(stage.variant, index);
        compilation_.linked.push_back(std::move(stage));
        return index;
    }

    Compilation& compilation_;
    const BakeOptions& options_;
    const std::vector<StageSource>& stages_;
    std::multimap<std::size_t, std::uint32_t> linkedByVariant_;
};

} // namespace

Compilation::Compilation(const Selection& chosen, const PreparedProgram& program, const BakeOptions& options,
                         bool forVulkan)
    : selection(&chosen), prepared(&program), dialect(dialectFor(chosen.program->dialect, options, forVulkan)),
      lowersPushConstants(options.bindings.lowersPushConstants()),
      builtins(dialect.vulkan ? BuiltinMacros(chosen.program->dialect.version, chosen.program->dialect)
                              : BuiltinMacros::forOpenGl(options.compile.versions.glsl, chosen.program->dialect)) {
    std::ranges::copy_if(options.targets, std::back_inserter(targets),
                         [&](Target target) { return (target != Target::Glsl) == forVulkan; });
}

glsl::Preprocessed Compilation::preprocess(std::size_t stage, std::size_t setting, Diagnostics& diagnostics) const {
    glsl::Preprocessed result =
        prepared->scripts.preprocess(stage, selection->settings[setting], builtins.table(), diagnostics);
    glsl::repair(result, program().dialect.repairs, program().stages[stage].fallbacks);
    return result;
}

glsl::Unit Compilation::analyze(const Variant& variant, glsl::Preprocessed preprocessed,
                                Diagnostics& diagnostics) const {
    const StageSource& source = program().stages[variant.stage];
    const SourceDialect& rules = program().dialect;
    if (rules.isVulkan)
        return glsl::analyzeVulkan(std::move(preprocessed), source.text,
                                   {source.stage, rules.version, lowersPushConstants}, diagnostics);
    return glsl::analyze(std::move(preprocessed), source.text,
                         {source.stage, rules.version, dialect, rules.mergeDuplicates, rules.fixedFunctionPrefix,
                          program().feedsRasterizer(source.stage), variant.arraySizes},
                         diagnostics);
}

void Compilation::readInterface(Variant& variant) const {
    glsl::Preprocessed preprocessed = preprocess(variant.stage, variant.setting, variant.faults);
    if (!variant.faults.hasErrors())
        variant.io = analyze(variant, std::move(preprocessed), variant.faults).io;
}

void Compilation::addFaults(const Diagnostics& found, std::size_t setting, std::optional<std::size_t> stage) {
    for (const Diagnostic& diagnostic : found.all()) {
        const auto isSame = [&](const Fault& known) {
            return known.setting <= setting && known.diagnostic.location.line == diagnostic.location.line &&
                   known.diagnostic.identity() == diagnostic.identity();
        };
        if (std::ranges::none_of(faults, isSame))
            faults.push_back({diagnostic, selection, setting, stage});
    }
}

void findVariants(std::span<Compilation> compilations, const BakeOptions& options) {
    const auto forEach = [&](std::size_t count, const auto& work) {
        parallelFor(count, options.jobs, [&](std::size_t i) {
            options.cancellation.throwIfRequested();
            work(i);
        });
    };
    std::vector<std::vector<View>> views(compilations.size());
    forEach(compilations.size(),
            [&](std::size_t compilation) { views[compilation] = findViews(compilations[compilation]); });
    std::vector<View*> allViews;
    for (std::vector<View>& ofCompilation : views)
        for (View& view : ofCompilation)
            allViews.push_back(&view);
    // Only the hash is kept, so that memory does not grow with the size of the stages.
    forEach(allViews.size(), [&](std::size_t i) { allViews[i]->tokens = hashTokens(*allViews[i]); });

    std::vector<std::pair<const Compilation*, Variant*>> allVariants;
    for (std::size_t compilation = 0; compilation < compilations.size(); ++compilation) {
        mergeViews(compilations[compilation], views[compilation]);
        for (Variant& variant : compilations[compilation].variants)
            allVariants.emplace_back(&compilations[compilation], &variant);
    }
    forEach(allVariants.size(), [&](std::size_t i) { allVariants[i].first->readInterface(*allVariants[i].second); });
    forEach(compilations.size(), [&](std::size_t compilation) { agreeOnArraySizes(compilations[compilation]); });
}

void linkPermutations(std::span<Compilation> compilations, const BakeOptions& options) {
    const Layout layout = layOut(compilations, options);
    for (Compilation& compilation : compilations) {
        compilation.layout = layout;
        PermutationLinker(compilation, options).run();
    }
}

} // namespace shaderbake
