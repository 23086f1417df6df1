#include "bake/explain.h"

#include "bake/version.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <set>

namespace shaderbake {
namespace {

std::string factOf(const BuildFacts& facts, const std::string& name) {
    const auto found = facts.find(name);
    return found == facts.end() ? "" : found->second;
}

std::string reasonFor(const LoweredStage& stage, const BuildFacts& before, const BuildFacts& now) {
    if (before.empty())
        return "not in the cache, which has no earlier build";
    std::vector<std::string> changes;
    for (const auto& [name, value] : now)
        if (const std::string old = factOf(before, name); old != value && !name.starts_with("file ") && !old.empty())
            changes.push_back(fmt::format("{} changed from {} to {}", name, old, value));
    if (!changes.empty())
        return join(changes, "; ");

    const MappedText& text = stage.source().text;
    std::set<const SourceFile*> contributing;
    for (const glsl::Token& token : stage.output.tokens)
        contributing.insert(token.originIn(text).file);
    // A file that only defines macros gives no token of its own, so it is named only if no other explains it.
    for (const bool direct : {true, false}) {
        for (const SourceFile* file : text.files())
            if (const std::string name = "file " + file->path();
                contributing.contains(file) == direct && factOf(before, name) != factOf(now, name))
                changes.push_back(file->display() + (before.contains(name) ? " changed" : " is new"));
        if (!changes.empty())
            return join(changes, ", ");
    }
    return "no earlier build had this permutation, or its place in the layout moved";
}

} // namespace

BuildFacts factsOf(std::span<const Selection> selections, const BakeOptions& options) {
    BuildFacts facts = toolVersions();
    facts["shaderbake build"] = sourceFingerprint().substr(0, 12);
    for (const auto& [name, value] : options.describe())
        facts["option " + name] = value;
    std::set<const SourceFile*> seen;
    for (const Selection& selection : selections)
        for (const StageSource& stage : selection.program->stages)
            for (const SourceFile* file : stage.text.files())
                if (seen.insert(file).second)
                    facts["file " + file->path()] += Hash::of(file->text()).hex().substr(0, 16);
    return facts;
}

std::string explainCompile(const LoweredStage& stage, std::size_t setting, Cache::Lookup lookup,
                           const BuildFacts& before, const BuildFacts& now) {
    const Program& program = stage.compilation.program();
    return fmt::format("compiled {} {}{} [{}]: {}", program.name(), nameOf(stage.unit.stage),
                       stage.compilation.isForOpenGl() ? " as glsl" : "",
                       describeSetting(program.axes, stage.compilation.selection->settings[setting]),
                       lookup == Cache::Lookup::Damaged ? "its cached object was missing or damaged"
                                                        : reasonFor(stage, before, now));
}

} // namespace shaderbake
