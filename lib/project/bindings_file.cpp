#include "project/bindings_file.h"

#include "base/limits.h"
#include "base/strings.h"
#include "cache/manifest_words.h"
#include "program/codes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace shaderbake {
namespace {

std::optional<std::uint32_t> numberAt(const Json& rule, std::string_view key, std::int64_t largest,
                                      Diagnostics& diagnostics) {
    const Json* value = rule.optional(key, Json::Kind::Number, diagnostics);
    const std::int64_t number = value ? parseInteger(value->text).value_or(-1) : -1;
    if (number >= 0 && number <= largest)
        return static_cast<std::uint32_t>(number);
    if (value)
        diagnostics.report(codes::badValue, value->span,
                           fmt::format("\"{}\" must be a whole number from 0 to {}", key, largest));
    return std::nullopt;
}

void addRules(const Json& byKind, std::optional<Stage> stage, BindingModel& model, Diagnostics& diagnostics) {
    constexpr std::int64_t lastSet = 62, lastNumber = 60'000;
    for (std::size_t kind = 0; kind < resourceKindWords.size(); ++kind) {
        const Json* rule = byKind.optional(resourceKindWords[kind], Json::Kind::Object, diagnostics);
        if (!rule)
            continue;
        rule->allowOnly("set binding register space msl", diagnostics);
        model.rules.push_back(
            {stage, static_cast<Resource::Kind>(kind), numberAt(*rule, "set", lastSet, diagnostics).value_or(0),
             numberAt(*rule, "binding", lastNumber, diagnostics).value_or(0),
             numberAt(*rule, "register", lastNumber, diagnostics), numberAt(*rule, "msl", lastNumber, diagnostics),
             numberAt(*rule, "space", lastSet, diagnostics).value_or(0)});
    }
}

/// As in "vec3" or "mat4[4]".
std::optional<glsl::DataType> parseMemberType(std::string_view text) {
    const std::size_t bracket = text.find('[');
    glsl::DataType type{std::string(trim(text.substr(0, bracket)))};
    if (bracket != std::string_view::npos) {
        const std::int64_t size =
            text.ends_with(']') ? parseInteger(text.substr(bracket + 1, text.size() - bracket - 2)).value_or(0) : 0;
        if (size < 1 || size > static_cast<std::int64_t>(limits::arrayLength))
            return std::nullopt;
        type.dimensions = {static_cast<std::uint32_t>(size)};
    }
    return type.value() ? std::optional(type) : std::nullopt;
}

} // namespace

BindingModel readBindingMap(const Json& map, Diagnostics& diagnostics) {
    BindingModel model{BindingModel::Kind::Map};
    const std::string kinds = fmt::format("{}", fmt::join(resourceKindWords, " "));
    std::string keys = kinds;
    addRules(map, std::nullopt, model, diagnostics);
    for (const Stage stage : glsl::allStages) {
        keys.append(" ").append(nameOf(stage));
        if (const Json* byKind = map.optional(nameOf(stage), Json::Kind::Object, diagnostics)) {
            byKind->allowOnly(kinds, diagnostics);
            addRules(*byKind, stage, model, diagnostics);
        }
    }
    map.allowOnly(keys, diagnostics);
    return model;
}

std::vector<SharedBlock> readSharedBlocks(const Json& blocks, Diagnostics& diagnostics) {
    std::vector<SharedBlock> found;
    std::set<std::string> blockNames{"World", "Material"}, memberNames;
    for (const Json& block : blocks.items) {
        if (!block.expect(Json::Kind::Object, diagnostics))
            continue;
        if (!isIdentifier(block.name) || !blockNames.insert(block.name).second || block.items.empty()) {
            diagnostics.report(
                codes::badValue, block.nameSpan,
                "a shared block needs members, and a GLSL name of its own that is not World or Material");
            continue;
        }
        SharedBlock& shared = found.emplace_back(SharedBlock{block.name});
        for (const Json& member : block.items) {
            const auto type = member.kind == Json::Kind::String ? parseMemberType(member.text) : std::nullopt;
            if (!type)
                diagnostics.report(codes::badValue, member.span,
                                   R"(expected a scalar, vector or matrix type, as in "vec3" or "mat4[4]")");
            else if (!memberNames.insert(member.name).second)
                diagnostics.report(codes::badValue, member.nameSpan,
                                   fmt::format("'{}' is in a shared block already", member.name));
            else
                shared.members.push_back({member.name, *type, member.nameSpan});
        }
    }
    return found;
}

} // namespace shaderbake
