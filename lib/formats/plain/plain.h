// Stage files such as a.vert and a.frag, in Vulkan's GLSL or OpenGL's.
#pragma once

#include "frontend/front_end.h"

namespace shaderbake::plain {

FrontEnd frontEnd();

} // namespace shaderbake::plain
