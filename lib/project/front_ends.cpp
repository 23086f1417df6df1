#include "project/front_ends.h"

#include "bake/codes.h"
#include "base/codes.h"
#include "formats/assembly/assembly.h"
#include "formats/dolphin/dolphin.h"
#include "formats/iris/iris.h"
#include "formats/jme/jme.h"
#include "formats/plain/plain.h"
#include "glsl/codes.h"
#include "graph/codes.h"
#include "permute/codes.h"
#include "program/codes.h"
#include "project/codes.h"
#include "verdict/codes.h"

#include <algorithm>

namespace shaderbake {

std::vector<FrontEnd> frontEnds() {
    return {jme::frontEnd(), assembly::frontEnd(), dolphin::frontEnd(), iris::frontEnd(), plain::frontEnd()};
}

std::vector<const Code*> allCodes() {
    std::vector<std::span<const Code* const>> lists{codes::all,        glsl::codes::all,   codes::ofProgram,
                                                    graph::codes::all, codes::ofPermute,   codes::ofBake,
                                                    codes::ofProject,  verdict::codes::all};
    for (const FrontEnd& frontEnd : frontEnds())
        lists.push_back(frontEnd.codes);
    std::vector<const Code*> all;
    for (const auto list : lists)
        all.insert(all.end(), list.begin(), list.end());
    std::ranges::sort(all, {}, &Code::name);
    return all;
}

} // namespace shaderbake
