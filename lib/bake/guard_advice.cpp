#include "bake/guard_advice.h"

#include "bake/compiler_faults.h"
#include "base/strings.h"
#include "permute/guarded_names.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

std::string offerRules(const std::vector<std::string>& rules, std::size_t faults) {
    return fmt::format(
        R"(declare it wherever it is used; or if the game never asks for that, add "exclude": ["{}"] to )"
        "shaderbake.json{}",
        join(rules, "\", \""),
        faults > 1 ? fmt::format(", which mends all {} such faults of this program", faults) : "");
}

void adviseOnProgram(std::span<const PlacedFault> faults) {
    GuardedNames names(*faults[0].scripts);
    std::vector<std::string> allRules;
    std::vector<Diagnostic*> mended;
    for (const auto& [diagnostic, scripts, stage, setting] : faults) {
        const std::string name = missingNameOf(*diagnostic);
        const auto guarded = names.find(stage, name, diagnostic->location, setting);
        if (!guarded)
            continue;
        diagnostic->withNote(guarded->declaration,
                             fmt::format("'{}' is declared here, but only with {}", name,
                                         guarded->declaredWhen ? guarded->declaredWhen->spell() : "other settings"));
        std::vector<std::string> rules;
        for (const Condition& faulty : guarded->faultyWhen)
            if (std::ranges::count(allRules, rules.emplace_back(faulty.spell())) == 0)
                allRules.push_back(rules.back());
        diagnostic->help = rules.empty() ? "declare it wherever it is used" : offerRules(rules, 1);
        if (!rules.empty())
            mended.push_back(diagnostic);
    }
    if (!mended.empty())
        mended[0]->help = offerRules(allRules, mended.size());
}

} // namespace

void adviseOnGuardedNames(std::vector<PlacedFault> faults) {
    std::erase_if(faults, [](const PlacedFault& fault) { return missingNameOf(*fault.diagnostic).empty(); });
    std::ranges::stable_sort(faults, {}, [](const PlacedFault& fault) {
        const Diagnostic& d = *fault.diagnostic;
        return std::tie(d.program, d.likelihood, d.location.file, d.location.line, d.location.column);
    });
    for (auto first = faults.begin(), end = first; first != faults.end(); first = end) {
        end = std::find_if(first, faults.end(), [&](const PlacedFault& f) { return f.scripts != first->scripts; });
        try {
            adviseOnProgram({first, end});
        } catch (const LogicTooLarge&) {
            // The faults stand without the advice.
            continue;
        }
    }
}

} // namespace shaderbake
