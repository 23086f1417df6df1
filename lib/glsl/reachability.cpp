#include "glsl/reachability.h"

#include <algorithm>
#include <unordered_map>

namespace shaderbake::glsl {

std::vector<bool> findReachable(Tokens code, const Names& names) {
    using Range = std::pair<std::size_t, std::size_t>;
    std::unordered_multimap<std::string_view, Range> unvisited;
    std::vector<Range> toVisit;
    std::size_t outside = 0;
    for (const Function& function : names.functions) {
        const Range whole{std::max(function.first, outside), function.close + 1};
        if (function.name == "main")
            toVisit.push_back(whole);
        else
            unvisited.emplace(function.name, whole);
        toVisit.emplace_back(outside, whole.first);
        outside = whole.second;
    }
    toVisit.emplace_back(outside, code.size());

    std::vector<bool> isReachable(code.size());
    while (!toVisit.empty()) {
        const auto [begin, end] = toVisit.back();
        toVisit.pop_back();
        for (std::size_t i = begin; i < end; ++i) {
            isReachable[i] = true;
            if (const Symbol* symbol = names.symbolAt(i);
                symbol && symbol->kind == Symbol::Kind::Function && symbol->token != i)
                while (const auto callee = unvisited.extract(symbol->name))
                    toVisit.push_back(callee.mapped());
        }
    }
    return isReachable;
}

} // namespace shaderbake::glsl
