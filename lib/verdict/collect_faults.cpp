#include "verdict/collect_faults.h"

#include "bake/codes.h"
#include "glsl/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::verdict {
namespace {

bool dependsOnLanguage(bool isError, const Diagnostic& diagnostic, bool isInEveryLanguage) {
    if (!isError || diagnostic.code == &glsl::codes::notOnPlatform)
        return false;
    // A misspelling or a lost semicolon is one in any language.
    return !isInEveryLanguage ||
           (diagnostic.code == &shaderbake::codes::glslError && !diagnostic.message.starts_with("undeclared") &&
            !diagnostic.message.starts_with("syntax error"));
}

/// Builds may differ in nothing but the settings that they are for.
std::set<std::pair<Platform, int>> languagesOf(const std::set<const BuildCases*>& builds) {
    std::set<std::pair<Platform, int>> languages;
    for (const BuildCases* each : builds)
        languages.emplace(each->compiler.build().platform, each->compiler.build().version.number);
    return languages;
}

class FaultCollector {
public:
    void add(const LinkedCase& linked) {
        const BuildCases& build = *linked.build;
        judgedBuilds_[build.selection].insert(&build);
        for (std::size_t stage = 0; stage < build.compiler.program().stages.size(); ++stage)
            if (const JudgedStage& judged = linked.stage(stage); seenStages_.insert(&judged).second)
                for (const Diagnostic& diagnostic : judged.faults.all())
                    add({diagnostic, build.selection, judged.setting, stage}, build, judged);
        for (const Diagnostic& diagnostic : linked.faults.all())
            add({diagnostic, build.selection, linked.first->selected, std::nullopt}, build, linked.stage(0));
    }

    std::vector<Fault> finish() {
        std::vector<Fault> faults;
        for (Entry& entry : entries_) {
            Diagnostic& diagnostic = faults.emplace_back(std::move(entry.fault)).diagnostic;
            const bool isInEveryLanguage =
                languagesOf(entry.builds) == languagesOf(judgedBuilds_[faults.back().selection]);
            // No later language could help.
            const bool isLatest = entry.stage->version == glsl::Version{460};
            if (!isLatest && dependsOnLanguage(entry.isError, diagnostic, isInEveryLanguage))
                diagnostic.withNote(entry.stage->versionWhere,
                                    fmt::format("the engine compiles it as {}{}", spellLanguage(entry.stage->version),
                                                entry.platform == Platform::MacOs ? " on macOS" : ""));
        }
        return faults;
    }

private:
    struct Entry {
        Fault fault;
        const JudgedStage* stage;
        Platform platform;
        /// To a driver, even if the build counts for less.
        bool isError;
        std::set<const BuildCases*> builds{};
    };

    void add(Fault fault, const BuildCases& build, const JudgedStage& stage) {
        Diagnostic& diagnostic = fault.diagnostic;
        const bool isError = diagnostic.severity == Severity::Error;
        diagnostic.severity = std::min(diagnostic.severity, build.compiler.build().severity);
        const Location& at = diagnostic.location;
        std::vector<std::size_t>& here = byPlace_[{build.selection, diagnostic.code, at.file, at.line, at.column}];
        const auto same = std::ranges::find_if(here, [&](std::size_t index) {
            return entries_[index].fault.diagnostic.message == diagnostic.message ||
                   !entries_[index].builds.contains(&build);
        });
        Entry entry{std::move(fault), &stage, build.compiler.build().platform, isError, {&build}};
        if (same == here.end()) {
            here.push_back(entries_.size());
            entries_.push_back(std::move(entry));
            return;
        }
        Entry& known = entries_[*same];
        const auto rankOf = [](const Fault& f) {
            return std::pair(f.diagnostic.severity != Severity::Error, f.setting);
        };
        if (rankOf(entry.fault) < rankOf(known.fault))
            std::swap(known, entry);
        known.builds.merge(entry.builds);
    }

    using Place = std::tuple<const Selection*, const Code*, std::string, std::uint32_t, std::uint32_t>;
    std::map<Place, std::vector<std::size_t>> byPlace_;
    std::vector<Entry> entries_;
    std::map<const Selection*, std::set<const BuildCases*>> judgedBuilds_;
    std::set<const JudgedStage*> seenStages_;
};

} // namespace

std::vector<Fault> collectFaults(std::span<const LinkedCase> cases) {
    FaultCollector collector;
    for (const LinkedCase& each : cases)
        collector.add(each);
    return collector.finish();
}

} // namespace shaderbake::verdict
