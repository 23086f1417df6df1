// A material with too many permutations to try them all.
#pragma once

#include "harness/packs.h"

#include <fmt/format.h>

namespace shaderbake::testing {

/// 40 switches A0.., and Int Steps and Mode. `body` is in main, from line 2 of m.frag.
inline Files widePack(const std::string& body) {
    std::string parameters = "Int Steps : 2; Int Mode;", defines = "STEPS : Steps; MODE : Mode;", uses;
    for (int i = 0; i < 40; ++i) {
        parameters += fmt::format("Boolean A{};", i);
        defines += fmt::format("A{0} : A{0};", i);
        uses += fmt::format("#ifdef A{0}\nc.r += {0}.0;\n#endif\n", i);
    }
    return classicPack(parameters, defines,
                       "void main() { vec4 c = vec4(0.0);\n" + body + "\n" + uses + "gl_FragColor = c; }");
}

} // namespace shaderbake::testing
