#include "golden/tester.h"

#include "base/strings.h"
#include "golden/compare.h"
#include "golden/names.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::golden {
namespace {

const std::string deviceTool = "vulkan-device";

/// lavapipe ends its name with the processor's vector width, as in "llvmpipe (LLVM 15.0.6, 256 bits)".
std::string portableName(const render::Device& device) {
    const std::string name = device.name();
    return name.ends_with(" bits)") ? name.substr(0, name.rfind(',')) + ")" : name;
}

bool passesFilters(std::span<const std::string> filters, const std::string& name, const Program* program = nullptr) {
    return filters.empty() || std::ranges::any_of(filters, [&](const std::string& filter) {
               return matchesPattern(name, filter) ||
                      (program && (program->matches(filter) || name.find(filter) != std::string::npos));
           });
}

bool isInPart(const Suite& suite, const std::string& name) {
    return !suite.part || std::ranges::any_of(*suite.part, [&](const std::string& named) {
        return name == named || name.ends_with("/" + named);
    });
}

/// All that one run has seen of a pack.
struct Survey {
    /// The pack's own comes first.
    std::vector<Snapshot> snapshots{};
    bool isWhole = true, seesPictures = true;

    /// Whether this run would have made the file, had the pack still given it. If so, it is for that snapshot's case.
    std::optional<std::size_t> answersFor(const std::string& file) const {
        const std::string prefix = file.substr(0, file.find('/') + 1);
        const auto owner = std::ranges::find(snapshots, prefix, &Snapshot::prefix);
        if (owner == snapshots.end())
            return isWhole ? std::optional<std::size_t>(0) : std::nullopt;
        return isPicture(file) && !seesPictures ? std::nullopt : std::optional<std::size_t>(owner - snapshots.begin());
    }
};

/// Sets a survey against its goldens, and can then make them agree.
class Reconciler {
public:
    Reconciler(const Suite& suite, const Survey& survey, const Rules& rules, Index current)
        : survey_(survey), rules_(rules), folder_(suite.goldens), recorded_(folder_.index().value_or(current)),
          current_(std::move(current)), outcome_{suite.path.generic_string(), suite.goldens.generic_string()} {
        outcome_.hadGoldens = folder_.index().has_value();
    }

    Outcome run(const TestOptions& options) {
        // An update records the new keys too, so that they are pinned from then on.
        compareAll(options.updates ? TextMatch::Exact : TextMatch::Equivalent);
        judgeErrors(options);
        if (options.updates && outcome_.refusal.empty())
            refuseForeignFiles();
        if (options.updates && outcome_.refusal.empty())
            update();
        else
            std::ranges::move(compareOrigins(recorded_, current_), std::back_inserter(outcome_.notes));
        return std::move(outcome_);
    }

private:
    void compareAll(TextMatch match) {
        for (const Snapshot& snapshot : survey_.snapshots) {
            Case tested{snapshot.name.empty() ? "pack" : snapshot.name, snapshot.files.size(), {}, snapshot.undrawable};
            for (const Snapshot::File& file : snapshot.files) {
                current_.files.insert(file.name);
                if (auto mismatch = compareFile(folder_, file, rules_, match)) {
                    tested.mismatches.push_back(std::move(*mismatch));
                    changed_.push_back(&file);
                }
            }
            if (!snapshot.undrawable.empty())
                outcome_.notes.push_back(fmt::format("{} cannot be drawn: {}", snapshot.name, snapshot.undrawable));
            outcome_.cases.push_back(std::move(tested));
        }
        for (const std::string& file : recorded_.files) {
            const auto owner = survey_.answersFor(file);
            if (!owner) {
                current_.files.insert(file);
            } else if (!current_.files.contains(file)) {
                outcome_.cases[*owner].mismatches.push_back({Mismatch::Kind::Stale, folder_.display(file)});
                stale_.push_back(file);
            }
        }
    }

    /// A broken pack must never come to pass its test without a person having seen that it is broken.
    void judgeErrors(const TestOptions& options) {
        Diagnostics errors;
        for (const Snapshot& snapshot : survey_.snapshots)
            for (const Diagnostic& finding : snapshot.findings)
                if (finding.severity == Severity::Error)
                    errors.add(finding);
        const bool fails = errors.hasErrors();
        current_.hasErrors = fails || (recorded_.hasErrors && !survey_.isWhole);
        outcome_.hasNewErrors = fails && !rules_.mustFail && outcome_.hadGoldens && !recorded_.hasErrors;

        if (!fails && survey_.snapshots.size() == 1)
            outcome_.refusal = "nothing to do: this gives no program";
        else if (rules_.mustFail == true && !fails && survey_.isWhole)
            outcome_.refusal = "it has no errors, but its shaderbake.json says \"mustFail\": true";
        else if (rules_.mustFail == false && fails)
            outcome_.refusal = "it has errors, and its shaderbake.json says \"mustFail\": false";
        else if (outcome_.hasNewErrors && options.updates && !options.acceptsErrors)
            outcome_.refusal = "it has errors where it had none, so nothing was updated; if it is meant to fail, add "
                               "--accept-errors";
        const bool errorsChanged =
            std::ranges::any_of(changed_, [](const auto* file) { return file->name.ends_with("diagnostics.txt"); });
        if (errorsChanged || !outcome_.refusal.empty())
            outcome_.errors = errors.sorted();
        if (fails && outcome_.refusal.empty() && rules_.mustFail != true && (options.updates || outcome_.matches()))
            outcome_.notes.push_back(fmt::format("This pack is broken, and its goldens expect that: it has {}",
                                                 countOf(errors.sorted().size(), "error")));
    }

    void refuseForeignFiles() {
        for (const Snapshot::File* file : changed_)
            if (!folder_.owns(file->name) && folder_.read(file->name).value_or(file->content) != file->content)
                outcome_.refusal =
                    fmt::format("{} is in the way and {} does not list it, so nothing was updated; move it",
                                folder_.display(file->name), indexName);
    }

    void update() {
        // Those that this run did not look at are still the work of the recorded tools.
        if (!survey_.isWhole) {
            current_.tools = recorded_.tools;
            current_.options = recorded_.options;
            current_.checks = recorded_.checks;
        } else if (!survey_.seesPictures && recorded_.tools.contains(deviceTool)) {
            current_.tools[deviceTool] = recorded_.tools.at(deviceTool);
        }
        // Claimed before they are written and after they are removed, so that an interruption orphans nothing.
        Index claimed = recorded_;
        claimed.files.insert(current_.files.begin(), current_.files.end());
        folder_.saveIndex(std::move(claimed));
        for (const std::string& file : stale_) {
            removeEvidence(folder_, file);
            folder_.remove(file);
        }
        for (const Snapshot::File* file : changed_) {
            removeEvidence(folder_, file->name);
            folder_.write(file->name, file->content);
        }
        folder_.saveIndex(current_);
        outcome_.wasUpdated = true;
    }

    const Survey& survey_;
    const Rules& rules_;
    Folder folder_;
    Index recorded_, current_;
    Outcome outcome_;
    std::vector<const Snapshot::File*> changed_;
    std::vector<std::string> stale_;
};

} // namespace

render::Device* Tester::deviceFor(const Rules& rules) {
    if (options_.skipsImages || rules.images == false)
        return nullptr;
    try {
        if (!device_ && deviceFault_.empty())
            device_.emplace(options_.device);
    } catch (const EnvironmentError& error) {
        deviceFault_ = error.what();
    }
    if (!device_ && (rules.images == true || options_.device.validate))
        throw EnvironmentError(deviceFault_ + "; or leave the pictures out with --no-images");
    return device_ ? &*device_ : nullptr;
}

std::optional<Outcome> Tester::run(const Suite& suite) {
    const LoadedSuite loaded(suite, options_.overrides);
    Diagnostics badRules;
    const Rules rules = Rules::of(loaded.project, badRules);
    if (badRules.hasErrors())
        return Outcome{.pack = loaded.home,
                       .cases = {{"pack"}},
                       .refusal = "\"golden\" in its shaderbake.json is at fault",
                       .errors = badRules.sorted()};

    const bool takesAll =
        passesFilters(options_.filters, loaded.home) || passesFilters(options_.filters, suite.path.filename().string());
    Survey survey{{snapshotOfPack(loaded)}, takesAll && !suite.part && !loaded.isNarrowed};
    render::Device* device = nullptr;
    FileNames folders;
    for (const LoadedSuite::Entry& entry : loaded.entries) {
        const std::string name = entry.program->name(), folder = folders.take(name);
        if (!isInPart(suite, name) || !(takesAll || passesFilters(options_.filters, name, entry.program)))
            continue;
        device = deviceFor(rules);
        survey.snapshots.push_back(snapshotOfProgram(loaded, entry, folder, rules, device));
    }
    if (!takesAll && survey.snapshots.size() == 1)
        return std::nullopt;
    if (const auto objections = device ? device->takeValidationMessages() : std::vector<std::string>{};
        !objections.empty())
        throw EnvironmentError("Vulkan's validation layer objects: " + objections[0]);

    survey.seesPictures = device || rules.images == false;
    Index current{toolVersions(), loaded.settings.bake.describe()};
    if (device)
        current.tools[deviceTool] = portableName(*device);
    Outcome outcome;
    try {
        outcome = Reconciler(suite, survey, rules, std::move(current)).run(options_);
    } catch (const DamagedIndex& damage) {
        return Outcome{.pack = loaded.home, .cases = {{"pack"}}, .refusal = damage.what()};
    }
    if (!survey.seesPictures && survey.snapshots.size() > 1) {
        outcome.cases[0].skipped = options_.skipsImages ? "--no-images" : deviceFault_;
        outcome.notes.push_back("Pictures were skipped: " + outcome.cases[0].skipped);
    }
    return outcome;
}

} // namespace shaderbake::golden
