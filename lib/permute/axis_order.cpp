#include "permute/axis_order.h"

#include <algorithm>
#include <numeric>

namespace shaderbake {
namespace {

using AxisList = std::vector<std::size_t>;

/// A diagram is small enough with this many exclusions open at once.
constexpr std::ptrdiff_t harmlessOverlap = 8;

/// For each exclusion that names several axes that are free, those axes.
std::vector<AxisList> findTies(const Program& program) {
    std::vector<AxisList> ties;
    for (const Exclusion& exclusion : program.exclusions) {
        AxisList tie;
        for (const Condition* test : exclusion.when.tests())
            if (const auto axis = std::ranges::find(program.axes, test->name, &Axis::name);
                axis != program.axes.end() && !axis->pinned)
                tie.push_back(static_cast<std::size_t>(axis - program.axes.begin()));
        if (tie.size() > 1)
            ties.push_back(std::move(tie));
    }
    return ties;
}

/// The most ties that span any one point of `order`.
std::ptrdiff_t overlapOf(const AxisList& order, std::span<const AxisList> ties) {
    AxisList levels(order.size());
    for (std::size_t level = 0; level < order.size(); ++level)
        levels[order[level]] = level;
    std::vector<std::ptrdiff_t> open(order.size());
    for (const AxisList& tie : ties) {
        const auto [first, last] = std::ranges::minmax(tie, {}, [&](std::size_t axis) { return levels[axis]; });
        ++open[levels[first]];
        --open[levels[last]];
    }
    std::partial_sum(open.begin(), open.end(), open.begin());
    return std::ranges::max(open);
}

/// Each axis is followed by those that it is tied to, depth first.
AxisList orderByTies(std::size_t axisCount, std::span<const AxisList> ties) {
    std::vector<std::vector<const AxisList*>> tiesByAxis(axisCount);
    for (const AxisList& tie : ties)
        for (const std::size_t axis : tie)
            tiesByAxis[axis].push_back(&tie);
    AxisList order, pending(axisCount);
    std::iota(pending.rbegin(), pending.rend(), 0);
    std::vector<bool> isPlaced(axisCount);
    while (!pending.empty()) {
        const std::size_t axis = pending.back();
        pending.pop_back();
        if (isPlaced[axis])
            continue;
        isPlaced[axis] = true;
        order.push_back(axis);
        for (const AxisList* tie : tiesByAxis[axis])
            pending.insert(pending.end(), tie->rbegin(), tie->rend());
    }
    return order;
}

} // namespace

std::vector<std::size_t> orderAxes(const Program& program) {
    AxisList declared(program.axes.size());
    std::iota(declared.begin(), declared.end(), 0);
    const std::vector<AxisList> ties = findTies(program);
    if (ties.empty() || overlapOf(declared, ties) <= harmlessOverlap)
        return declared;
    AxisList tied = orderByTies(declared.size(), ties);
    return overlapOf(tied, ties) < overlapOf(declared, ties) ? tied : declared;
}

} // namespace shaderbake
