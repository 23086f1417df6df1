// The small pack that `shaderbake init` writes.
#pragma once

#include <span>
#include <string_view>

namespace shaderbake {

struct StarterFile {
    std::string_view name, content;
};

std::span<const StarterFile> starterFiles();

} // namespace shaderbake
