#include "cli/shipping_flags.h"

namespace shaderbake::cli {

std::vector<Flag> shippingFlags(api::Shipping& shipping) {
    const std::string group = "Shipping";
    return {
        {"--archive", "FILE", "Also write everything as one file, for shaderbake_runtime.h", &shipping.archive, group},
        {"--header", "FILE", "Also write C++ structs for the std140 blocks", &shipping.header, group},
        {"--header-namespace", "NAME", "The namespace of those structs (shaders)", &shipping.headerNamespace, group}};
}

} // namespace shaderbake::cli
