#include "formats/iris/iris.h"

namespace shaderbake::iris {

FrontEnd frontEnd() {
    return {
        "Iris shader packs", [](const AssetRoot&, const std::string&) { return std::optional<Claim>(); }, nullptr, {}};
}

} // namespace shaderbake::iris
