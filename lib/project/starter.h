// The small packs that `shaderbake init` writes.
#pragma once

#include <span>
#include <string_view>

namespace shaderbake {

struct StarterFile {
    std::string_view name, content;
};

std::span<const StarterFile> starterFiles();
/// For `init --plain`: stage files in Vulkan's GLSL.
std::span<const StarterFile> plainStarterFiles();

} // namespace shaderbake
