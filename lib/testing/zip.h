#pragma once

#include "testing/support.h"

namespace shaderbake::testing {

/// The bytes of a zip file with these entries, whatever their names.
std::string zipOf(const Files& files);

} // namespace shaderbake::testing
