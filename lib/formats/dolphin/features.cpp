#include "formats/dolphin/features.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"
#include "formats/dolphin/targets.h"

#include <fmt/format.h>

namespace shaderbake::dolphin {
namespace {

class FeatureReader {
public:
    explicit FeatureReader(const Reader& reader) : reader_(reader), diagnostics_(reader.diagnostics) {}

    std::vector<Pipeline> run(const Json& metadata) {
        for (const Json* group : reader_.objectsOf(metadata.optional("groups", Array, diagnostics_)))
            readGroup(*group);
        for (const Json* feature : reader_.objectsOf(metadata.optional("features", Array, diagnostics_)))
            readFeature(*feature);
        return std::move(pipelines_);
    }

private:
    using enum Json::Kind;

    void readGroup(const Json& group) {
        reader_.reportMisspeltKeys(group, "name targets");
        bool hasDraws = false;
        for (const Json* target : reader_.objectsOf(group.optional("targets", Array, diagnostics_))) {
            const std::string type = checkTarget(*target, reader_);
            hasDraws |= type.empty() || type == "draw_started";
        }
        if (const Json* name = group.optional("name", String, diagnostics_))
            groupHasDraws_[name->text] |= hasDraws;
    }

    void readFeature(const Json& feature) {
        constexpr std::string_view actions = "print skip move scale custom_pipeline";
        reader_.reportMisspeltKeys(feature, "group action action_data");
        const Json* group = feature.optional("group", String, diagnostics_);
        const Json* action = feature.optional("action", String, diagnostics_);
        for (const char* key : {"group", "action"})
            if (!feature.find(key))
                diagnostics_.report(codes::ignored, feature.span,
                                    fmt::format("this feature has no '{}', so it does nothing", key));
        if (group)
            checkGroupExists(*group);
        if (!action)
            return;
        if (action->text == "custom_pipeline")
            readPipeline(feature, group);
        else if (action->text == "move" || action->text == "scale")
            checkVector(feature);
        else if (!isOneOf(action->text, actions))
            diagnostics_.report(codes::ignored, action->span, fmt::format("there is no action '{}'", action->text))
                .withHelp(adviseAmong(action->text, actions));
    }

    /// Any enabled mod may define it, and those that ship with Dolphin define three for the purpose.
    void checkGroupExists(const Json& group) {
        constexpr std::size_t mostCompared = 1000;
        if (groupHasDraws_.contains(group.text) || isOneOf(group.text, "Bloom DOF HUD"))
            return;
        std::vector<std::string> names{"Bloom", "DOF", "HUD"};
        for (auto own = groupHasDraws_.begin(); own != groupHasDraws_.end() && names.size() < mostCompared; ++own)
            names.push_back(own->first);
        diagnostics_
            .report(
                codes::ignored, group.span,
                fmt::format("this mod has no group '{}': the feature works only if another mod defines it", group.text))
            .withHelp(didYouMean(group.text, names));
    }

    void checkVector(const Json& feature) {
        const Json* data = feature.required("action_data", Object, diagnostics_);
        if (!data)
            return;
        reader_.reportMisspeltKeys(*data, "X Y Z");
        for (const char* key : {"X", "Y", "Z"})
            data->optional(key, Number, diagnostics_);
    }

    void readPipeline(const Json& feature, const Json* group) {
        const Json* data = feature.required("action_data", Object, diagnostics_);
        if (!data)
            return;
        if (!data->find("passes") && data->find("material_asset")) {
            if (const Json* material = data->required("material_asset", String, diagnostics_))
                pipelines_.push_back({material, true});
            return;
        }
        const Json* passes = data->required("passes", Array, diagnostics_);
        if (passes && passes->items.size() != 1)
            diagnostics_.report(codes::badValue, passes->nameSpan,
                                fmt::format("Dolphin takes exactly one pass, not {}", passes->items.size()));
        for (const Json* pass : reader_.objectsOf(passes))
            if (const Json* material = pass->required("pixel_material_asset", String, diagnostics_))
                pipelines_.push_back({material, false});

        if (const auto own = group ? groupHasDraws_.find(group->text) : groupHasDraws_.end();
            own != groupHasDraws_.end() && !own->second)
            diagnostics_
                .report(codes::ignored, group->span,
                        fmt::format("the shader never runs: group '{}' has no draw_started target", group->text))
                .withHelp("custom_pipeline acts only on targets of that type");
    }

    const Reader& reader_;
    Diagnostics& diagnostics_;
    std::map<std::string, bool> groupHasDraws_;
    std::vector<Pipeline> pipelines_;
};

} // namespace

std::vector<Pipeline> readFeatures(const Json& metadata, const Reader& reader) {
    return FeatureReader(reader).run(metadata);
}

} // namespace shaderbake::dolphin
