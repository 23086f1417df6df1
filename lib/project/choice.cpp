#include "project/choice.h"

#include "base/codes.h"
#include "base/errors.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// By --only. A file that did not load may hold any technique and signature.
bool isWanted(const Program& program, const Settings& settings) {
    const bool isWholeFile = program.isBroken() && program.technique.empty();
    return settings.programs.empty() || std::ranges::any_of(settings.programs, [&](std::string_view pattern) {
               return program.matches(isWholeFile ? pattern.substr(0, pattern.find_first_of(":@")) : pattern);
           });
}

} // namespace

bool dropUnwanted(std::vector<std::string>& files, const Settings& settings) {
    const auto isNamed = [&](const std::string& file) {
        return std::ranges::any_of(settings.programs, [&](std::string_view pattern) {
            return matchesPattern(file, pattern.substr(0, pattern.find_first_of(":@")));
        });
    };
    // Only files of a kind that a pattern names compete: choosing a definition keeps the materials that use it.
    std::set<std::filesystem::path> chosenKinds;
    for (const std::string& file : files)
        if (isNamed(file))
            chosenKinds.insert(std::filesystem::path(file).extension());
    return std::erase_if(files, [&](const std::string& file) {
               const bool isSkipped = std::ranges::any_of(
                   settings.skipped, [&](const std::string& pattern) { return matchesPattern(file, pattern); });
               return isSkipped || (chosenKinds.contains(std::filesystem::path(file).extension()) && !isNamed(file));
           }) > 0;
}

bool isChosen(const Program& program, const Settings& settings) {
    return isWanted(program, settings) &&
           std::ranges::none_of(settings.skipped, [&](const std::string& pattern) { return program.matches(pattern); });
}

void reportChosenFaults(const Program& program, Diagnostics& diagnostics) {
    for (Diagnostic fault : program.faultsIfChosen) {
        if (program.isBroken() && program.demandingPreset() && fault.location.assetPath == program.file &&
            (fault.code == &codes::missingFile || fault.code == &codes::wrongCase)) {
            fault.severity = Severity::Warning;
            fault.message += fmt::format(", so technique '{}' is left out", program.technique);
        }
        diagnostics.add(std::move(fault));
    }
}

void requireFits(const Settings& settings, std::span<Program* const> programs, std::span<Pack* const> packs) {
    std::set<std::string> parameters, presets;
    std::vector<std::string> names;
    for (const Program* program : programs) {
        names.push_back(program->name());
        for (const Parameter& parameter : program->parameters)
            parameters.insert(parameter.name);
        for (const Preset& preset : program->presets)
            presets.insert(preset.name);
    }
    if (!settings.preset.empty() && !presets.contains(settings.preset))
        throw UsageError(fmt::format("there is no profile '{}'{}{}", settings.preset,
                                     presets.empty() ? "" : "; there are ",
                                     join(std::vector<std::string>(presets.begin(), presets.end()), ", ")));
    for (const auto& [name, value] : settings.pins) {
        if (parameters.contains(name))
            continue;
        const std::string near = didYouMean(name, std::vector<std::string>(parameters.begin(), parameters.end()));
        throw UsageError(fmt::format("there is no parameter '{}'; {}", name,
                                     near.empty() ? "'shaderbake list' shows the axes" : near));
    }
    const auto isNamed = [&](const Program& program) { return isWanted(program, settings); };
    if (std::ranges::none_of(programs, [&](const Program* program) { return isNamed(*program); }) &&
        std::ranges::none_of(
            packs,
            [&](const Pack* pack) { return std::ranges::any_of(pack->library, isNamed, &LibraryItem::outline); }) &&
        !settings.programs.empty()) {
        const std::string near = didYouMean(settings.programs[0], names);
        throw UsageError(fmt::format("no program matches '{}'; {}", settings.programs[0],
                                     near.empty() ? "'shaderbake list' gives their names" : near));
    }
}

std::vector<const LibraryItem*> chooseUnusedLibrary(std::span<Pack* const> packs, std::span<Program* const> chosen,
                                                    const Settings& settings, Diagnostics& diagnostics) {
    // Each pack reads a file for itself, so the same place has several Spans.
    const auto placeOf = [](Span span) { return std::pair(span.file ? span.file->display() : "", span.offset); };
    std::set<std::pair<std::string, std::uint32_t>> used;
    for (const Program* program : chosen)
        if (!program->isBroken())
            std::ranges::transform(program->libraryItems, std::inserter(used, used.end()), placeOf);
    std::vector<const LibraryItem*> unused;
    for (const Pack* pack : packs) {
        for (const LibraryItem& item : pack->library) {
            if (!isChosen(item.outline, settings) || used.contains(placeOf(item.outline.where)))
                continue;
            reportChosenFaults(item.outline, diagnostics);
            if (!item.wrappers.empty())
                unused.push_back(&item);
        }
    }
    return unused;
}

} // namespace shaderbake
