#include "archive/archive.h"
#include "base/errors.h"
#include "base/parallel.h"
#include "base/strings.h"
#include "cache/upkeep.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "driver/session.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

std::string spellTally(FileTally tally) {
    const double kibibytes = static_cast<double>(tally.bytes) / 1024;
    return fmt::format("{}, {:.1f} {}", countOf(tally.files, "object"), kibibytes < 1024 ? kibibytes : kibibytes / 1024,
                       kibibytes < 1024 ? "KiB" : "MiB");
}

std::string spellStats(const CacheStats& stats) {
    std::string text;
    const auto row = [&](std::string_view name, const std::string& value) {
        text += fmt::format("{:<10}{}\n", name, value);
    };
    const std::string contents =
        fmt::format("{}, {}, {}", countOf(stats.programs, "program"), countOf(stats.permutations, "permutation"),
                    countOf(stats.stages, "distinct stage"));
    if (!stats.shard.empty())
        row("shard", stats.hasManifest ? stats.shard : stats.shard + " of " + contents);
    row("manifest", stats.hasManifest ? contents : "none");
    for (const auto& [target, tally] : stats.used)
        row(nameOf(target), spellTally(tally));
    row("unused", spellTally(stats.unused));
    if (stats.foreignFiles > 0)
        row("not ours", countOf(stats.foreignFiles, "file"));
    return text;
}

class CacheCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"cache", "Measure, verify or prune a cache directory",
                "  shaderbake cache stats\n"
                "  shaderbake cache verify build/shaders\n"
                "  shaderbake cache prune --older-than 7 --dry-run"};
    }

    std::vector<Flag> flags() override {
        return {{"ACTION", "stats|verify|prune", "stats, verify or prune", &action_},
                {"DIR", "", "The cache directory (.shaderbake); verify takes an archive too", &given_},
                {"-o,--output", "DIR", "The same, spelled as for 'build'", &output_},
                {"--older-than", "DAYS", "Prune only objects written longer ago", &days_},
                {"--dry-run", "", "Say what prune would remove, and remove nothing", &isDryRun_}};
    }

    ExitStatus run(const Console& console) override {
        if (action_.empty() || !isOneOf(action_, "stats verify prune"))
            throw UsageError("write 'cache stats', 'cache verify' or 'cache prune'");
        if (action_ != "prune" && (isDryRun_ || !days_.empty()))
            throw UsageError("--older-than and --dry-run are for 'cache prune'");
        if (!given_.empty() && !output_.empty())
            throw UsageError("name the cache directory once, with -o or without");
        const fs::path path = driver::cacheDirectory(given_ + output_);
        if (action_ == "verify")
            return verify(path, console);
        console.out(action_ == "stats" ? spellStats(CacheUpkeep(path).stats()) : prune(path));
        return ExitStatus::Success;
    }

private:
    static ExitStatus verify(const fs::path& path, const Console& console) {
        const bool isArchive = fs::is_regular_file(path);
        std::vector<std::string> faults =
            isArchive ? std::vector{findArchiveFault(path)} : CacheUpkeep(path).verify(availableCores());
        std::erase(faults, "");
        for (const std::string& fault : faults)
            announce(console, "error", fault);
        console.out(fmt::format("Verified {}: {}\n", printable(path.generic_string()),
                                faults.empty() ? "it is sound" : countOf(faults.size(), "fault")));
        return faults.empty() ? ExitStatus::Success : ExitStatus::InputErrors;
    }

    std::string prune(const fs::path& path) const {
        const double days = days_.empty() ? 0 : parseReal(days_).value_or(-1);
        if (days < 0)
            throw UsageError(fmt::format("--older-than: '{}' is not a number of days", days_));
        const FileTally removed = CacheUpkeep(path).prune({days * std::chrono::days(1), isDryRun_});
        return fmt::format("{} {} from {}\n", isDryRun_ ? "Would remove" : "Removed", spellTally(removed),
                           printable(path.generic_string()));
    }

    std::string action_, given_, output_, days_;
    bool isDryRun_ = false;
};

} // namespace

std::unique_ptr<Command> cacheCommand() {
    return std::make_unique<CacheCommand>();
}

} // namespace shaderbake::cli
