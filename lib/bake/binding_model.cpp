#include "bake/binding_model.h"

#include "base/strings.h"
#include "cache/manifest_words.h"

#include <fmt/format.h>

namespace shaderbake {

const BindingRule* BindingModel::find(std::optional<Stage> stage, Resource::Kind resource) const {
    for (const BindingRule& rule : rules)
        if (rule.stage == stage && rule.kind == resource)
            return &rule;
    return nullptr;
}

std::string BindingModel::describe() const {
    if (kind != Kind::Map)
        return kind == Kind::OfFormat ? "" : std::string(splitWords(names)[static_cast<std::size_t>(kind)]);
    std::vector<std::string> described;
    for (const BindingRule& rule : rules) {
        std::string text =
            fmt::format("{}{}{} set {} binding {}", rule.stage ? nameOf(*rule.stage) : "", rule.stage ? " " : "",
                        resourceKindWords[static_cast<std::size_t>(rule.kind)], rule.set, rule.binding);
        if (rule.hlslRegister || rule.hlslSpace > 0)
            text += fmt::format(" register {} space {}", rule.hlslRegister.value_or(0), rule.hlslSpace);
        if (rule.mslIndex)
            text += fmt::format(" msl {}", *rule.mslIndex);
        described.push_back(std::move(text));
    }
    return "map: " + join(described, "; ");
}

} // namespace shaderbake
