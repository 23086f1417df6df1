// What may be connected to what, and how.
#pragma once

#include "graph/graph.h"

namespace shaderbake::graph {

/// The component indices of a swizzle. Nothing if it is not one.
std::optional<std::vector<std::uint32_t>> componentsOf(std::string_view swizzle);

/// The type of `endpoint` after its swizzle. Nothing after reporting a bad swizzle.
std::optional<std::string> swizzledType(const std::string& type, const Endpoint& endpoint, bool isWritten,
                                        Diagnostics& diagnostics);

/// Reports unless a `from` value may be stored in a `to` variable.
bool checkAssignable(const std::string& from, const std::string& to, const Mapping& mapping, Diagnostics& diagnostics);

/// Whether writing through `swizzle` leaves some component of a `type` as it was.
bool isPartialWrite(std::string_view type, std::string_view swizzle);

/// GLSL that reads `variable`, of `type`, through `swizzle`, as a `wanted`.
std::string readAs(std::string variable, std::string_view type, std::string_view swizzle, std::string_view wanted);

/// The type that is stored through `swizzle` in a variable of `type`.
std::string writtenType(const std::string& type, std::string_view swizzle);

} // namespace shaderbake::graph
