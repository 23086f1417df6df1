#include "graph/wire_types.h"

#include "glsl/types.h"
#include "graph/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::graph {

using glsl::ValueType;

std::optional<std::vector<std::uint32_t>> componentsOf(std::string_view swizzle) {
    for (const std::string_view letters : {"xyzw", "rgba", "stpq"}) {
        if (swizzle.size() > 4 || swizzle.find_first_not_of(letters) != std::string_view::npos)
            continue;
        std::vector<std::uint32_t> components;
        for (const char letter : swizzle)
            components.push_back(static_cast<std::uint32_t>(letters.find(letter)));
        return components;
    }
    return std::nullopt;
}

std::optional<std::string> swizzledType(const std::string& type, const Endpoint& endpoint, bool isWritten,
                                        Diagnostics& diagnostics) {
    if (endpoint.swizzle.empty())
        return type;
    const auto refuse = [&](const std::string& why) {
        diagnostics.report(codes::badSwizzle, endpoint.where,
                           fmt::format("bad swizzle '.{}': {}", endpoint.swizzle, why));
        return std::nullopt;
    };
    const auto value = ValueType::parse(type);
    const auto components = componentsOf(endpoint.swizzle);
    if (!value || value->isMatrix())
        return refuse(fmt::format("'{}' is a {}", endpoint.name, type));
    if (!components)
        return refuse("it takes one to four letters, all from xyzw, rgba or stpq");
    if (std::ranges::max(*components) >= value->rows)
        return refuse(fmt::format("'{}' is only a {}", endpoint.name, type));
    if (isWritten && std::set(components->begin(), components->end()).size() != components->size())
        return refuse("it writes a component twice");
    return writtenType(type, endpoint.swizzle);
}

bool checkAssignable(const std::string& from, const std::string& to, const Mapping& mapping, Diagnostics& diagnostics) {
    const auto source = ValueType::parse(from), target = ValueType::parse(to);
    const bool areVectors = source && target && !source->isMatrix() && !target->isMatrix();
    // The engine lets an integer vector, or a swizzle of one, pass for floats. A plain int does not.
    const bool widens = areVectors && source->rows == target->rows && source->isInteger() &&
                        target->scalar == glsl::Scalar::Float && (source->rows > 1 || !mapping.from.swizzle.empty());
    if (from == to || widens || (source && source == target))
        return true;

    Diagnostic& fault = diagnostics.report(
        codes::typeMismatch, mapping.where,
        fmt::format("type mismatch: '{}' is {}, but '{}' is {}", mapping.to.spell(), to, mapping.from.spell(), from));
    if (areVectors && source->scalar == target->scalar && mapping.from.swizzle.empty() && mapping.to.swizzle.empty()) {
        const std::string_view letters = std::string_view("xyzw").substr(0, std::min(source->rows, target->rows));
        fault.withHelp(fmt::format("pick components with a swizzle, as in '{}.{}'",
                                   (source->rows > target->rows ? mapping.from : mapping.to).spell(), letters));
    }
    return false;
}

bool isPartialWrite(std::string_view type, std::string_view swizzle) {
    return !swizzle.empty() && swizzle.size() < ValueType::parse(type).value_or(ValueType{}).rows;
}

std::string writtenType(const std::string& type, std::string_view swizzle) {
    return swizzle.empty() ? type
                           : ValueType::parse(type).value().withRows(static_cast<std::uint32_t>(swizzle.size())).name();
}

std::string readAs(std::string variable, std::string_view type, std::string_view swizzle, std::string_view wanted) {
    auto source = ValueType::parse(type);
    const auto target = ValueType::parse(wanted);
    if (!source || !target || source->isMatrix())
        return variable;
    // A vec3 position read as four components is a point.
    const std::uint32_t reach = swizzle.empty() ? target->rows : std::ranges::max(componentsOf(swizzle).value()) + 1;
    if (source->rows == 3 && reach == 4) {
        variable = fmt::format("vec4({}, 1.0)", variable);
        source->rows = 4;
    }
    if (swizzle.empty() && source->rows > target->rows)
        swizzle = std::string_view("xyzw").substr(0, target->rows);
    if (source->rows > 1 && !swizzle.empty())
        variable.append(".").append(swizzle);
    const bool converts = source->scalar != target->scalar || (source->rows == 1 && target->rows > 1);
    return converts ? fmt::format("{}({})", wanted, variable) : variable;
}

} // namespace shaderbake::graph
