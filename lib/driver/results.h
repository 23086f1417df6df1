// From what the components give to what the installed interface shows.
#pragma once

#include "bake/bake.h"

#include <shaderbake/result.h>

namespace shaderbake::driver {

std::vector<api::Diagnostic> toPublic(std::span<const Diagnostic> diagnostics);
std::string formatPublic(std::span<const api::Diagnostic> diagnostics, api::MessageFormat format, bool colors);

/// Runs `work`, which fills in `result`, and times it. What is the fault of the request or of the machine, and
/// cancellation, become the result's status; what `work` had filled in by then stays.
void runGuarded(api::Result& result, const std::function<void()>& work);

/// Adds the counts, and what went wrong with `remote`, if there is one.
void recordBake(std::span<const Selection> selections, const BakeResult& baked, const SharedCache* remote,
                api::Result& result);

/// "2 programs, 64 permutations, 31 distinct stages", with `between` in place of the last comma.
std::string spellCounts(const api::Statistics& statistics, std::string_view between = ", ");

} // namespace shaderbake::driver
