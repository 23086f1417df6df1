#pragma once

#include "cli/session.h"
#include "delivery/inputs.h"

namespace shaderbake::cli {

/// What the session's paths and settings led to. It has no outputs yet.
BuildInputs inputsOf(Session& session, const SharedFlags& flags);

/// Bakes and reports.
using BuildRound = std::function<void(Session&, std::span<const Selection>, BakeMemory&)>;

/// Loads and builds, and does so again after each change, until the process is stopped. It ignores `outputs`.
[[noreturn]] void watch(const SharedFlags& flags, const Console& console, const std::set<fs::path>& outputs,
                        const BuildRound& build);

} // namespace shaderbake::cli
