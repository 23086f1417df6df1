// A short notation for requests: paths and options in one list, spelt as the docs spell them.
#pragma once

#include <shaderbake/request.h>

namespace shaderbake::testing {

/// As in {"game", "-DGlow", "--budget", "4", "--glsl-version=330", "--strip"}.
using Words = std::vector<std::string>;

/// Also takes --archive, --header and --depfile.
api::BuildRequest buildRequestOf(const Words& words);
/// Also takes --pack-budget, --all-branches, --driver and --update-baseline.
api::CheckRequest checkRequestOf(const Words& words);
/// Also takes --stage, --technique and --signature. -t gives the form.
api::EmitRequest emitRequestOf(const Words& words);

} // namespace shaderbake::testing
