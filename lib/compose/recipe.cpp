#include "compose/recipe.h"

#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace shaderbake::compose {

std::string Hook::key() const {
    return fmt::format("{}:{}", prefixOf(stage), name);
}

std::string_view prefixOf(Stage stage) {
    return stage == Stage::Vertex ? "vs" : "fs";
}

std::string presenceMacro(std::string_view moduleName) {
    std::string macro = "MODULE_" + toUpper(moduleName);
    std::ranges::replace_if(macro, std::not_fn(isWordCharacter), '_');
    return macro;
}

} // namespace shaderbake::compose
