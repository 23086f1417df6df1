#pragma once

#include "frontend/front_end.h"

namespace shaderbake::iris {

FrontEnd frontEnd();

} // namespace shaderbake::iris
