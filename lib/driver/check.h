#pragma once

#include "driver/session.h"

namespace shaderbake::driver {

void check(const api::CheckRequest& request, const Context& context, api::Result& result);

} // namespace shaderbake::driver
