#include "formats/assembly/assembly.h"

namespace shaderbake::assembly {

FrontEnd frontEnd() {
    return {
        "*.assembly.json", [](const AssetRoot&, const std::string&) { return std::optional<Claim>(); }, nullptr, {}};
}

} // namespace shaderbake::assembly
