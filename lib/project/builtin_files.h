#pragma once

#include <span>
#include <string_view>

namespace shaderbake {

struct BuiltinFile {
    std::string_view path, content;
};

/// All of shadernodes/.
std::span<const BuiltinFile> builtinFiles();

} // namespace shaderbake
