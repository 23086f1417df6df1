#include "bake/bake.h"

#include "bake/pipeline.h"
#include "bake/version.h"
#include "bake/worker.h"
#include "compile/compile.h"

#include <algorithm>
#include <numeric>

namespace shaderbake {
namespace {

/// `linked` has the stage's index in each of the program's compilations. Reflection comes from the first.
BakedStage describeStage(std::span<const Compilation> compilations, std::span<const std::uint32_t> linked, Stage stage,
                         const StageCompiler& compiler, const Cache& cache) {
    BakedStage baked{stage};
    for (std::size_t i = 0; i < compilations.size(); ++i) {
        const Hash& key = compilations[i].linked[linked[i]].key;
        if (compiler.isForAnotherShard(key))
            continue;
        const JobRecord& record = cache.record(key);
        baked.artifacts.insert(baked.artifacts.end(), record.artifacts.begin(), record.artifacts.end());
        if (i == 0)
            baked.reflection = reflect(compilations[i], compilations[i].linked[linked[i]],
                                       compilations[i].dialect.vulkan ? &record.used : nullptr);
    }
    return baked;
}

void describePermutations(std::span<const Compilation> compilations, const StageCompiler& compiler, const Cache& cache,
                          BakedProgram& baked) {
    const std::vector<Setting>& settings = compilations[0].selection->settings;
    std::vector<std::size_t> order(settings.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t setting) -> const Setting& { return settings[setting]; });

    const std::vector<StageSource>& stages = compilations[0].program().stages;
    std::map<std::vector<std::uint32_t>, std::uint32_t> known;
    std::vector<std::uint32_t> linked(compilations.size());
    for (const std::size_t setting : order) {
        BakedPermutation permutation{settings[setting]};
        for (std::size_t stage = 0; stage < stages.size(); ++stage) {
            bool succeeded = true;
            for (std::size_t i = 0; i < compilations.size(); ++i) {
                linked[i] = compilations[i].linkedOf[stage][setting];
                succeeded = succeeded && linked[i] != Compilation::none &&
                            compiler.succeeded(compilations[i].linked[linked[i]].key);
            }
            if (!succeeded)
                break;
            const auto [entry, isNew] = known.try_emplace(linked, static_cast<std::uint32_t>(baked.stages.size()));
            if (isNew)
                baked.stages.push_back(describeStage(compilations, linked, stages[stage].stage, compiler, cache));
            permutation.stages.push_back(entry->second);
        }
        if (permutation.stages.size() == stages.size())
            baked.permutations.push_back(std::move(permutation));
    }
}

Manifest outlineManifest(std::span<const Selection> selections, const BakeOptions& options) {
    Manifest manifest{toolVersions(), options.describe()};
    for (const Selection& selection : selections)
        manifest.programs.push_back(BakedProgram::describing(*selection.program));
    return manifest;
}

Hash hashSelection(const Selection& selection) {
    const Program& program = *selection.program;
    // Taken apart by name, so that a new rule cannot be left out of the key.
    const auto& [language, extensions, preprocessor, mergeDuplicates, repairs, worldPrefix, position,
                 fixedFunctionPrefix, isVulkan, keepsLayout] = program.dialect;
    KeyBuilder key;
    key.add("version", language.name()).add("preprocessor", static_cast<std::uint64_t>(preprocessor));
    key.add("merge", mergeDuplicates ? 1U : 0U).add("drop", repairs.dropsUnusedFunctions ? 1U : 0U);
    for (const auto& [extension, aliases] : repairs.extensionAliases)
        key.add("replace", extension).add("by", aliases);
    key.add("world", worldPrefix).add("position", position).add("fixed", fixedFunctionPrefix);
    key.add("vulkan", isVulkan ? 1U : 0U).add("keeps", keepsLayout ? 1U : 0U);
    for (const SharedBlock& block : program.sharedBlocks)
        for (const SharedBlock::Member& member : block.members)
            key.add("shared", block.name).add("member", member.name).add("as", member.type.spell());
    for (const std::string& extension : extensions)
        key.add("extension", extension);
    for (const StageSource& stage : program.stages) {
        key.add(nameOf(stage.stage), stage.text.text());
        for (const std::uint32_t offset : stage.fallbacks)
            key.add("fallback", offset);
    }
    for (const Axis& axis : program.axes)
        for (const AxisValue& value : axis.values)
            for (const glsl::Define& define : value.defines)
                key.add("value", value.label).add("define", define.name).add("as", define.text);
    for (const ProvidedUniform& uniform : program.providedUniforms)
        key.add("provided", uniform.name).add("as", uniform.type).add("request", uniform.howToRequest);
    for (const std::string& attribute : program.providedAttributes)
        key.add("attribute", attribute);
    std::string settings;
    for (const Setting& setting : selection.settings)
        for (const Logic::Value value : setting)
            settings.append({static_cast<char>(value), static_cast<char>(value >> 8)});
    return key.add("count", selection.settings.size()).add("settings", settings).finish();
}

/// Where the result of a selection that has to be baked goes.
struct Place {
    std::size_t index;
    /// In the BakeMemory.
    Hash inputs{};
};

/// Fills in the programs that `memory` knows and the cache still holds, and forgets all others. Returns the rest.
std::vector<Place> recall(std::span<const Selection> selections, const BakeOptions& options, const Cache& cache,
                          BakeMemory* memory, BakeResult& result) {
    std::vector<Place> rest;
    BakeMemory kept;
    for (std::size_t i = 0; i < selections.size(); ++i) {
        const Hash inputs = memory ? hashInputs(selections.subspan(i, 1), options) : Hash{};
        auto known = memory ? memory->extract(inputs) : BakeMemory::node_type{};
        if (!known || !cache.holds(known.mapped().jobs, options.jobs)) {
            rest.push_back({i, inputs});
            continue;
        }
        result.manifest.programs[i] = known.mapped().baked;
        result.build.jobs.insert(known.mapped().jobs.begin(), known.mapped().jobs.end());
        kept.insert(std::move(known));
    }
    if (memory)
        *memory = std::move(kept);
    return rest;
}

std::set<Hash> jobsOf(std::span<const Compilation> compilations, const StageCompiler& compiler) {
    std::set<Hash> jobs;
    for (const Compilation& compilation : compilations)
        for (const LinkedStage& stage : compilation.linked)
            if (!compiler.isForAnotherShard(stage.key))
                jobs.insert(stage.key);
    return jobs;
}

} // namespace

BakeResult bake(std::span<const Selection> selections, const BakeOptions& options, Cache& cache,
                Diagnostics& diagnostics, const BakeObserver& observer, const BakeSharing& sharing) {
    BakeResult result{outlineManifest(selections, options), {{}, {}, factsOf(selections, options)}};
    const std::vector<Place> places = recall(selections, options, cache, sharing.memory, result);
    std::vector<Selection> changed;
    if (places.size() < selections.size())
        for (const Place& place : places)
            changed.push_back(selections[place.index]);
    const std::span<const Selection> toBake = places.size() < selections.size() ? changed : selections;

    Diagnostics found;
    Pipeline pipeline(options);
    pipeline.prepare(selections, found);
    const std::vector<Compilation> compilations = pipeline.run(toBake, cache, observer, result.build.about, sharing);
    result.compiled = pipeline.compiler().compiledCount();
    result.fetched = pipeline.compiler().fetchedCount();
    pipeline.reportFaultsOf(compilations, found);

    for (auto first = compilations.begin(), end = first; first != compilations.end(); first = end) {
        end = std::find_if(first, compilations.end(),
                           [&](const Compilation& compilation) { return compilation.selection != first->selection; });
        const Place& place = places[static_cast<std::size_t>(first->selection - toBake.data())];
        BakedProgram& baked = result.manifest.programs[place.index];
        describePermutations({first, end}, pipeline.compiler(), cache, baked);
        std::set<Hash> jobs = jobsOf({first, end}, pipeline.compiler());
        if (sharing.memory &&
            std::all_of(first, end, [](const Compilation& compilation) { return compilation.faults.empty(); }))
            (*sharing.memory)[place.inputs] = {baked, jobs};
        result.build.jobs.merge(jobs);
    }
    if (found.empty())
        result.build.inputs = hashInputs(selections, options);
    diagnostics.add(found);
    return result;
}

void warmUpCompilers(const BakeOptions& options) {
    if (options.targets != std::vector{Target::Glsl})
        warmUpCompiler({.source = "#version 450", .targets = {Target::Spirv}});
    if (options.wants(Target::Glsl))
        warmUpCompiler({.source = options.compile.versions.glsl.directive(), .targets = {Target::Glsl}});
}

Hash hashInputs(std::span<const Selection> selections, const BakeOptions& options) {
    KeyBuilder key;
    key.add("toolchain", toolchainKey()).add("manifest", toJson(outlineManifest(selections, options)));
    // The index records these too, and must come out as a fresh build would write it.
    for (const auto& [name, value] : factsOf(selections, options))
        key.add("fact", name).add("is", value);
    for (const Selection& selection : selections)
        key.add("program", hashSelection(selection));
    return key.finish();
}

} // namespace shaderbake
