// The bindings that SDL_CreateGPUShader and SDL_CreateGPUComputePipeline prescribe. Each stage numbers its own
// resources, kind after kind and with no gaps.
#pragma once

#include "bake/registers.h"

namespace shaderbake {

void bindForSdl3(std::vector<StageResource>& resources, Stage stage);

/// For Reflection::sdlCounts, once they are bound.
std::map<std::string, std::uint32_t> countForSdl3(std::span<const StageResource> resources, Stage stage);

/// Reports what SDL has no place for.
void checkForSdl3(std::span<const StageResource> resources, Stage stage, const Layout& layout,
                  Diagnostics& diagnostics);

} // namespace shaderbake
