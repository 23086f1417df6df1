#pragma once

#include "driver/resident_cache.h"
#include "driver/session.h"

namespace shaderbake::driver {

void emit(const api::EmitRequest& request, const Context& context, ResidentCache& resident, api::EmitResult& result);

} // namespace shaderbake::driver
