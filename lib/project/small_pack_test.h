// A material with eight permutations.
#pragma once

#include "harness/packs.h"

namespace shaderbake::testing {

inline Files smallPack() {
    return classicPack("Boolean A; Boolean B; Int Steps : 1; Float Gain; Color Tint",
                       "A : A; B : B; STEPS : Steps; GAIN : Gain",
                       "void main() { gl_FragColor = vec4(STEPS);\n#if A || B\ngl_FragColor.x = 0.0;\n#endif\n#ifdef "
                       "GAIN\ngl_FragColor *= GAIN;\n#endif\n}");
}

inline Files under(const std::string& folder, const Files& files) {
    Files moved;
    for (const auto& [name, content] : files)
        moved[folder + name] = content;
    return moved;
}

inline Files withProject(std::string json) {
    Files files = smallPack();
    files["shaderbake.json"] = std::move(json);
    return files;
}

} // namespace shaderbake::testing
