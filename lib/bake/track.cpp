#include "bake/track.h"

#include "bake/feeds.h"
#include "bake/link.h"
#include "bake/target_limits.h"
#include "base/parallel.h"
#include "glsl/repairs.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// A stage under one combination of the axes that it can see.
struct View {
    Track* track;
    std::size_t stage, setting;
    Hash tokens{};
};

/// Leaves in variantOf the index of each setting's view, for now.
std::vector<View> findViews(Track& track) {
    std::vector<View> views;
    const std::vector<Setting>& settings = track.selection->settings;
    for (std::size_t stage = 0; stage < track.program().stages.size(); ++stage) {
        std::unordered_map<std::u16string, std::uint32_t> known;
        std::vector<std::uint32_t>& viewOf = track.variantOf.emplace_back();
        std::u16string visible;
        for (std::size_t setting = 0; setting < settings.size(); ++setting) {
            visible.clear();
            for (const std::size_t axis : track.prepared->scripts.visibleAxes(stage))
                visible.push_back(settings[setting][axis]);
            const auto [entry, isNew] = known.try_emplace(visible, static_cast<std::uint32_t>(views.size()));
            if (isNew)
                views.push_back({&track, stage, setting});
            viewOf.push_back(entry->second);
        }
    }
    return views;
}

Hash hashTokens(const View& view) {
    Diagnostics faults;
    const glsl::Preprocessed preprocessed = view.track->preprocess(view.stage, view.setting, faults);
    std::string text = std::to_string(view.stage) + "\n";
    for (const glsl::Token& token : preprocessed.tokens)
        text.append(token.text).push_back(view.track->dialect.vulkan || !token.spaceBefore ? '\n' : ' ');
    for (const glsl::Extension& extension : preprocessed.extensions)
        text.append("#").append(extension.name.text).append(extension.behavior);
    text += preprocessed.invariantAll ? "#invariant" : "";
    for (const Diagnostic& fault : faults.all())
        text += fault.identity();
    return Hash::of(text);
}

void mergeViews(Track& track, std::span<const View> views) {
    std::unordered_map<Hash, std::uint32_t> known;
    std::vector<std::uint32_t> variantOfView;
    for (const View& view : views) {
        const auto [entry, isNew] = known.try_emplace(view.tokens, static_cast<std::uint32_t>(track.variants.size()));
        if (isNew)
            track.variants.push_back({view.stage, view.setting});
        variantOfView.push_back(entry->second);
    }
    for (std::vector<std::uint32_t>& ofStage : track.variantOf)
        for (std::uint32_t& index : ofStage)
            index = variantOfView[index];
}

Layout layOut(std::span<const Track> tracks) {
    std::vector<const glsl::Variable*> seen;
    for (const Track& track : tracks) {
        for (const Variant& variant : track.variants)
            for (const glsl::Variable& variable : variant.io.variables)
                if (variable.mentioned && variable.kind != glsl::Variable::Kind::Output &&
                    (variable.kind != glsl::Variable::Kind::Input || variant.stage == 0))
                    seen.push_back(&variable);
    }
    for (const glsl::Variable& variable : tracks[0].prepared->hidden)
        seen.push_back(&variable);
    return {tracks[0].program().rules, tracks[0].prepared->declared, std::move(seen)};
}

class TrackLinker {
public:
    TrackLinker(Track& track, const BakeOptions& options)
        : track_(track), options_(options), stages_(track.program().stages) {}

    void run() {
        for (const Variant& variant : track_.variants)
            track_.addFaults(variant.faults, variant.setting, variant.stage);
        track_.linkedOf.resize(stages_.size());
        std::map<std::vector<std::uint32_t>, std::vector<std::uint32_t>> known;
        std::vector<std::uint32_t> variants(stages_.size());
        for (std::size_t setting = 0; setting < track_.selection->settings.size(); ++setting) {
            for (std::size_t stage = 0; stage < stages_.size(); ++stage)
                variants[stage] = track_.variantOf[stage][setting];
            const auto [entry, isNew] = known.try_emplace(variants);
            if (isNew)
                entry->second = link(variants, setting);
            for (std::size_t stage = 0; stage < stages_.size(); ++stage)
                track_.linkedOf[stage].push_back(entry->second[stage]);
        }
    }

private:
    std::vector<std::uint32_t> link(std::span<const std::uint32_t> variants, std::size_t setting) {
        std::vector<LinkingStage> stages;
        for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
            const Variant& variant = track_.variants[variants[stage]];
            stages.push_back({stages_[stage].stage, variant.faults.hasErrors() ? nullptr : &variant.io.variables});
        }
        Diagnostics faults;
        linkStages(stages, track_.layout, track_.dialect, faults);
        track_.addFaults(faults, setting, std::nullopt);
        const std::vector<ViewRegister> views = planViews(stages, track_.layout);
        std::vector<std::uint32_t> linked;
        for (std::size_t stage = 0; stage < stages_.size(); ++stage)
            linked.push_back(stages[stage].variables
                                 ? intern({variants[stage], setting, std::move(stages[stage].placements), views})
                                 : Track::none);
        return linked;
    }

    /// The index of an equal stage, if there is one. Otherwise this one is checked and added.
    std::uint32_t intern(LinkedStage stage) {
        const Variant& variant = track_.variants[stage.variant];
        std::erase_if(stage.views, [&](const ViewRegister& view) {
            return std::ranges::none_of(variant.io.variables, [&](const glsl::Variable& variable) {
                return variable.mentioned && variable.isUniform() && track_.layout.bindingOf(variable) == view.binding;
            });
        });
        for (auto [known, end] = linkedByVariant_.equal_range(stage.variant); known != end; ++known)
            if (const LinkedStage& other = track_.linked[known->second];
                other.placements == stage.placements && other.views == stage.views)
                return known->second;

        Diagnostics faults;
        for (const Target target : track_.targets)
            checkTargetLimits({track_.program(), stages_[variant.stage].stage, variant.io, stage.placements}, target,
                              options_, faults);
        checkFeeds(track_.program().feeds, variant.io.variables, faults);
        track_.addFaults(faults, stage.setting, variant.stage);
        const auto index = static_cast<std::uint32_t>(track_.linked.size());
        linkedByVariant_.emplace(stage.variant, index);
        track_.linked.push_back(std::move(stage));
        return index;
    }

    Track& track_;
    const BakeOptions& options_;
    const std::vector<StageSource>& stages_;
    std::multimap<std::size_t, std::uint32_t> linkedByVariant_;
};

} // namespace

Track::Track(const Selection& chosen, const PreparedProgram& program, const BakeOptions& options, bool forVulkan)
    : selection(&chosen), prepared(&program),
      dialect{forVulkan ? glsl::Version{chosen.program->rules.version.number == 460 ? 460 : 450} : options.glslVersion,
              forVulkan},
      builtins(forVulkan ? BuiltinMacros(chosen.program->rules.version, chosen.program->rules)
                         : BuiltinMacros::forOpenGl(options.glslVersion, chosen.program->rules)) {
    std::ranges::copy_if(options.targets, std::back_inserter(targets),
                         [&](Target target) { return (target != Target::Glsl) == forVulkan; });
}

glsl::Preprocessed Track::preprocess(std::size_t stage, std::size_t setting, Diagnostics& diagnostics) const {
    glsl::Preprocessed result =
        prepared->scripts.preprocess(stage, selection->settings[setting], builtins.table(), diagnostics);
    if (program().rules.repairs)
        glsl::repair(result);
    return result;
}

glsl::Unit Track::analyze(std::size_t stage, glsl::Preprocessed preprocessed, Diagnostics& diagnostics) const {
    const StageSource& source = program().stages[stage];
    return glsl::analyze(std::move(preprocessed), source.text,
                         {source.stage, program().rules.version, dialect, program().rules.mergeDuplicates},
                         diagnostics);
}

void Track::addFaults(const Diagnostics& found, std::size_t setting, std::optional<std::size_t> stage) {
    for (const Diagnostic& diagnostic : found.all()) {
        const auto isSame = [&](const Fault& known) {
            return known.setting <= setting && known.diagnostic.location.line == diagnostic.location.line &&
                   known.diagnostic.identity() == diagnostic.identity();
        };
        if (std::ranges::none_of(faults, isSame))
            faults.push_back({diagnostic, selection, setting, stage});
    }
}

void findVariants(std::span<Track> tracks, unsigned threads) {
    std::vector<std::vector<View>> views(tracks.size());
    parallelFor(tracks.size(), threads, [&](std::size_t track) { views[track] = findViews(tracks[track]); });
    std::vector<View*> allViews;
    for (std::vector<View>& ofTrack : views)
        for (View& view : ofTrack)
            allViews.push_back(&view);
    // Only the hash is kept, so that memory does not grow with the size of the stages.
    parallelFor(allViews.size(), threads, [&](std::size_t i) { allViews[i]->tokens = hashTokens(*allViews[i]); });

    std::vector<std::pair<const Track*, Variant*>> allVariants;
    for (std::size_t track = 0; track < tracks.size(); ++track) {
        mergeViews(tracks[track], views[track]);
        for (Variant& variant : tracks[track].variants)
            allVariants.emplace_back(&tracks[track], &variant);
    }
    parallelFor(allVariants.size(), threads, [&](std::size_t i) {
        const auto [track, variant] = allVariants[i];
        glsl::Preprocessed preprocessed = track->preprocess(variant->stage, variant->setting, variant->faults);
        if (!variant->faults.hasErrors())
            variant->io = track->analyze(variant->stage, std::move(preprocessed), variant->faults).io;
    });
}

void linkTracks(std::span<Track> tracks, const BakeOptions& options) {
    const Layout layout = layOut(tracks);
    for (Track& track : tracks) {
        track.layout = layout;
        TrackLinker(track, options).run();
    }
}

} // namespace shaderbake
