#include "formats/dolphin/dolphin.h"

namespace shaderbake::dolphin {

FrontEnd frontEnd() {
    return {"Dolphin graphics mods",
            [](const AssetRoot&, const std::string&) { return std::optional<Claim>(); },
            nullptr,
            {}};
}

} // namespace shaderbake::dolphin
