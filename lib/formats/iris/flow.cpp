#include "formats/iris/flow.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::array phaseTitles{"Setup",
                                 "Shadow and solid geometry",
                                 "Shadow and solid geometry",
                                 "Shadow and solid geometry",
                                 "Shadow and solid geometry",
                                 "Shadow and solid geometry",
                                 "Deferred processing",
                                 "Translucent geometry",
                                 "Post-processing",
                                 "Post-processing"};

class FlowBuilder {
public:
    FlowBuilder(const Dimension& dimension, const Properties& properties, Preset choices)
        : choices_(std::move(choices)) {
        const bool hasDistantHorizons = !choices_.values[std::string(distantHorizons)].empty();
        Diagnostics ignored;
        resources_ = Resources::read(properties.under(choices_), ignored);
        for (Review* review : dimension)
            if ((hasDistantHorizons || !review->entry().name.pass.starts_with("dh_")) && review->under(choices_))
                running_.push_back(review);
    }

    Flow run() {
        for (std::size_t index = 0; index < phaseTitles.size(); ++index) {
            const auto phase = static_cast<Phase>(index);
            const EntryName* previous = nullptr;
            for (Review* review : running_) {
                const EntryName& name = review->entry().name;
                if (name.phase != phase || name.drawsGeometry())
                    continue;
                Flow::Step& step = startStep(phase, name.stem() + (name.isDraw ? "" : ".csh"));
                step.followsBarrier = !previous || previous->pass != name.pass || name.isDraw ||
                                      resources_.valueOf("allowConcurrentCompute") != "true";
                addTouches(*review, step);
                previous = &name;
            }
            if (phase == Phase::Shadow || phase == Phase::Solid || phase == Phase::Translucent)
                addGeometry(phase);
        }
        return std::move(flow_);
    }

private:
    /// Where the game draws what `pass` is for; some is drawn on both sides of the deferred passes.
    bool drawsIn(const EntryName& name, Phase phase) const {
        if (name.pass.starts_with("gbuffers_particles")) {
            const std::string_view ordering = resources_.valueOf("particles.ordering");
            if (ordering == "before" || ordering == "after")
                return phase == (ordering == "before" ? Phase::Solid : Phase::Translucent);
        } else if (name.pass.ends_with("_translucent") && resources_.valueOf("separateEntityDraws") != "true") {
            return phase == Phase::Solid;
        }
        return name.phase == phase;
    }

    /// The program that draws for `pass`: its own, or the first that it falls back to.
    Review* programFor(std::string pass) const {
        for (; !pass.empty(); pass = fallbackOf(pass))
            for (Review* review : running_)
                if (review->entry().name.isDraw && review->entry().name.pass == pass)
                    return review;
        return nullptr;
    }

    void addGeometry(Phase phase) {
        Dimension programs;
        std::ranges::copy_if(running_, std::back_inserter(programs), [&](const Review* review) {
            return review->entry().name.drawsGeometry() && drawsIn(review->entry().name, phase);
        });
        for (const char* pass : {"gbuffers_water", "gbuffers_hand_water", "gbuffers_weather"})
            if (Review* standIn = phase == Phase::Translucent ? programFor(pass) : nullptr)
                programs.push_back(standIn);
        if (programs.empty() || (phase == Phase::Shadow && resources_.valueOf("shadow.enabled") == "false"))
            return;
        Flow::Step& step = startStep(phase, phase == Phase::Shadow  ? "shadow"
                                            : phase == Phase::Solid ? "gbuffers(solid)"
                                                                    : "gbuffers(translucent)");
        for (Review* review : programs)
            addTouches(*review, step);
        const std::string_view depths = phase == Phase::Shadow  ? "shadowtex0 shadowtex1"
                                        : phase == Phase::Solid ? "depthtex0 depthtex1 depthtex2"
                                                                : "depthtex0";
        for (const std::string_view depth : splitWords(depths))
            if (isRead(depth))
                step.accesses[rowOf(std::string(depth), std::string(depth))].writes = true;
    }

    bool isRead(std::string_view resource) const {
        return std::ranges::any_of(running_, [&](Review* review) {
            return std::ranges::count(review->under(choices_)->touches, resource, &Touch::resource) > 0;
        });
    }

    Flow::Step& startStep(Phase phase, std::string name) {
        const std::string_view title = phaseTitles.at(static_cast<std::size_t>(phase));
        if (flow_.sections.empty() || flow_.sections.back().title != title)
            flow_.sections.push_back({std::string(title)});
        return flow_.sections.back().steps.emplace_back(Flow::Step{std::move(name)});
    }

    void addTouches(Review& review, Flow::Step& step) {
        for (const Touch& touch : review.under(choices_)->touches)
            if (touch.access.any())
                step.accesses[rowOf(touch.resource, touch.label)].add(touch.access);
    }

    std::size_t rowOf(const std::string& resource, const std::string& label) {
        const auto [row, isNew] = rows_.try_emplace(resource, flow_.resources.size());
        if (isNew)
            flow_.resources.push_back(label);
        return row->second;
    }

    Preset choices_;
    Resources resources_;
    Dimension running_;
    std::map<std::string, std::size_t> rows_;
    Flow flow_;
};

} // namespace

std::set<std::size_t> Flow::Section::rows() const {
    std::set<std::size_t> used;
    for (const Step& step : steps)
        for (const auto& [row, access] : step.accesses)
            used.insert(row);
    return used;
}

Flow deriveFlow(const Dimension& dimension, const Properties& properties, const Preset& choices) {
    return FlowBuilder(dimension, properties, choices).run();
}

} // namespace shaderbake::iris
