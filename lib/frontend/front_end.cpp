#include "frontend/front_end.h"

#include "base/decode.h"
#include "base/limits.h"

namespace shaderbake {

std::string peekText(const AssetRoot& tree, const std::string& file) {
    const AssetBytes bytes = tree.read(file, limits::fileBytes);
    return bytes.status == AssetBytes::Status::Read ? decodeText(bytes.content).value_or("") : "";
}

} // namespace shaderbake
