#pragma once

#include "driver/session.h"

namespace shaderbake::driver {

/// Quiets what compiling found in the engine's files, which the user cannot mend. Notes go. Of a definition that is the
/// engine's too, warnings go, and the errors that need a setting which nothing uses become one warning.
void quietEngineFaults(Session& session);

} // namespace shaderbake::driver
