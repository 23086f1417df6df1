#include "bake/locations.h"

#include "target/allowances.h"

#include <algorithm>

namespace shaderbake {
namespace {

struct Attribute {
    const glsl::Variable* variable;
    std::uint32_t location;
    glsl::Placement* placement;

    std::uint32_t slots() const { return variable->type.slots(); }
    bool fits() const { return location + slots() <= portableAttributeSlots; }
};

/// Gives the lowest free locations to those that `moves` picks, in order. Returns whether they then fit.
template <typename Moves>
bool relocate(std::vector<Attribute>& attributes, Moves moves) {
    LocationPool pool;
    std::vector<Attribute*> moved;
    for (Attribute& attribute : attributes) {
        if (!attribute.variable->location && moves(attribute))
            moved.push_back(&attribute);
        else
            pool.take(attribute.location, attribute.slots());
    }
    // Matrices first, while there are still runs for them; but what nothing reads comes last.
    std::ranges::stable_sort(moved, std::greater(),
                             [](auto* a) { return std::pair(a->variable->reached, a->slots()); });
    for (Attribute* attribute : moved)
        attribute->location = pool.takeLowest(attribute->slots());
    return std::ranges::all_of(moved, [](const Attribute* a) { return a->fits() || !a->variable->reached; });
}

} // namespace

void LocationPool::take(std::uint32_t first, std::uint32_t count) {
    // No target has locations anywhere near this, so a longer run need not be recorded whole.
    constexpr std::uint32_t longestRun = 1024;
    for (std::uint32_t i = 0; i < std::min(count, longestRun); ++i)
        taken_.insert(first + i);
}

std::uint32_t LocationPool::takeLowest(std::uint32_t count, std::uint32_t first) {
    while (taken_.lower_bound(first) != taken_.lower_bound(first + count))
        ++first;
    take(first, count);
    return first;
}

void fitAttributes(std::span<const glsl::Variable> variables, std::span<glsl::Placement> placements) {
    std::vector<Attribute> original;
    for (std::size_t i = 0; i < variables.size(); ++i)
        if (variables[i].kind == glsl::Variable::Kind::Input && placements[i].number)
            original.push_back({&variables[i], *placements[i].number, &placements[i]});
    if (std::ranges::all_of(original, &Attribute::fits))
        return;
    std::ranges::stable_sort(original, {}, &Attribute::location);

    std::vector<Attribute> attributes = original;
    bool fits = relocate(attributes, [](const Attribute& a) { return !a.fits(); });
    // Location 0 is the position's.
    if (!fits)
        fits = relocate(attributes = original, [](const Attribute& a) { return a.location > 0; });
    if (!fits && std::ranges::max(original, {}, &Attribute::location).location <=
                     std::ranges::max(attributes, {}, &Attribute::location).location)
        return;
    for (const Attribute& attribute : attributes) {
        const bool isNeeded = attribute.fits() || attribute.variable->reached;
        attribute.placement->number = isNeeded ? std::optional(attribute.location) : std::nullopt;
    }
}

void placeUnlinked(std::span<const glsl::Variable> variables, glsl::Variable::Kind kind,
                   std::span<glsl::Placement> placements) {
    LocationPool pool;
    for (const bool located : {true, false}) {
        for (std::size_t i = 0; i < variables.size(); ++i) {
            const glsl::Variable& variable = variables[i];
            if (variable.kind != kind || variable.location.has_value() != located)
                continue;
            if (located)
                pool.take(*variable.location, variable.type.slots());
            placements[i].number = located ? *variable.location : pool.takeLowest(variable.type.slots());
        }
    }
}

} // namespace shaderbake
