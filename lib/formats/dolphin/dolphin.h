#pragma once

#include "frontend/front_end.h"

namespace shaderbake::dolphin {

FrontEnd frontEnd();

} // namespace shaderbake::dolphin
