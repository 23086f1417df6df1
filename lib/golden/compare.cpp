#include "golden/compare.h"

#include "base/strings.h"
#include "golden/diff.h"
#include "golden/equivalence.h"
#include "render/png_codec.h"

#include <fmt/format.h>

namespace shaderbake::golden {
namespace {

std::string evidenceName(const std::string& picture, std::string_view kind) {
    return fmt::format("{}.{}.png", picture.substr(0, picture.rfind('.')), kind);
}

/// Empty if they are alike.
std::string comparePicture(const Folder& folder, const Snapshot::File& file, std::string_view golden,
                           const Rules& rules) {
    const render::DecodedPng decoded = render::decodePng(golden);
    if (!decoded.picture)
        return decoded.error;
    const render::Picture& expected = *decoded.picture;
    const render::Picture actual = render::decodePng(file.content).picture.value();
    const render::Comparison comparison = render::compare(expected, actual, rules.tolerance);
    const bool isSameSize = expected.width == actual.width && expected.height == actual.height;
    if (isSameSize && comparison.differingPixels <= rules.strayPixels)
        return {};
    folder.write(evidenceName(file.name, "actual"), file.content);
    folder.write(evidenceName(file.name, "diff"), render::encodePng(comparison.difference));
    return fmt::format("{}; see {}",
                       isSameSize ? fmt::format("{} off by up to {}/255", countOf(comparison.differingPixels, "pixel"),
                                                comparison.largestDifference)
                                  : fmt::format("it is {}x{}, not {}x{}", actual.width, actual.height, expected.width,
                                                expected.height),
                       folder.display(evidenceName(file.name, "diff")));
}

bool isEquivalent(std::string_view golden, const Snapshot::File& file) {
    if (file.name.ends_with(".spvasm"))
        return isSameButForIds(golden, file.content);
    return file.name.ends_with(".json") && extendsReflection(golden, file.content);
}

std::string listChanges(const std::map<std::string, std::string>& before,
                        const std::map<std::string, std::string>& now) {
    std::vector<std::string> changes;
    for (const auto& [name, value] : now)
        if (const auto old = before.find(name); old != before.end() && old->second != value)
            changes.push_back(fmt::format("{} was {} and is now {}", name, old->second, value));
    return join(changes, "; ");
}

} // namespace

std::optional<Mismatch> compareFile(const Folder& folder, const Snapshot::File& file, const Rules& rules,
                                    TextMatch match) {
    const auto golden = folder.read(file.name);
    if (folder.owns(file.name))
        removeEvidence(folder, file.name);
    Mismatch mismatch{Mismatch::Kind::Missing, folder.display(file.name)};
    if (match == TextMatch::Equivalent && file.name.ends_with("diagnostics.txt") && folder.index() &&
        folder.index()->checks < currentChecks && golden.has_value() == folder.owns(file.name) &&
        extendsDiagnostics(golden.value_or(""), file.content))
        return std::nullopt;
    if (!golden || !folder.owns(file.name))
        return mismatch;
    if (*golden == file.content || (match == TextMatch::Equivalent && isEquivalent(*golden, file)))
        return std::nullopt;
    mismatch.kind = Mismatch::Kind::Different;
    mismatch.detail =
        isPicture(file.name) ? comparePicture(folder, file, *golden, rules) : unifiedDiff(*golden, file.content);
    return mismatch.detail.empty() ? std::nullopt : std::optional(mismatch);
}

void removeEvidence(const Folder& folder, const std::string& file) {
    for (const std::string_view kind : {"actual", "diff"})
        if (isPicture(file) && !folder.owns(evidenceName(file, kind)))
            folder.remove(evidenceName(file, kind));
}

std::vector<std::string> compareOrigins(const Index& recorded, const Index& current) {
    std::vector<std::string> notes;
    if (const std::string tools = listChanges(recorded.tools, current.tools); !tools.empty())
        notes.push_back("The goldens are from other tool versions, so an upgrade may explain any difference: " + tools);
    if (const std::string options = listChanges(recorded.options, current.options); !options.empty())
        notes.push_back("The goldens were made with other options: " + options);
    return notes;
}

} // namespace shaderbake::golden
