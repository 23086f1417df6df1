#include "formats/jme/templates.h"

#include "base/strings.h"

namespace shaderbake::jme {

bool isTemplate(std::string_view text) {
    bool awaitsProse = false;
    int proseDepth = 0;
    for (std::string_view line : split(text, '\n')) {
        line = line.substr(0, line.find("//"));
        for (std::size_t at = 0; at < line.size(); ++at) {
            const std::string_view rest = line.substr(at);
            if (proseDepth > 0)
                proseDepth += rest[0] == '{' ? 1 : rest[0] == '}' ? -1 : 0;
            else if (rest.starts_with("${") || rest.starts_with("$!{"))
                return true;
            else if (rest.starts_with("Documentation"))
                awaitsProse = true;
            else if (awaitsProse && rest[0] == '{')
                proseDepth = 1;
            awaitsProse = awaitsProse && proseDepth == 0 && (isWordCharacter(rest[0]) || isBlank(rest[0]));
        }
    }
    return false;
}

} // namespace shaderbake::jme
