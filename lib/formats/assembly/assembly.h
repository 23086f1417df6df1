#pragma once

#include "frontend/front_end.h"

namespace shaderbake::assembly {

FrontEnd frontEnd();

} // namespace shaderbake::assembly
