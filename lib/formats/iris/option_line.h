// Iris finds options by reading raw lines, before includes and preprocessing, so this does too.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace shaderbake::iris {

/// Its views point into the line.
struct OptionLine {
    enum class Kind { Switch, Value, ConstantSwitch };

    Kind kind = Kind::Switch;
    std::string_view name{};
    /// What Iris rewrites: a switch from its slashes or '#' to its name, and otherwise the value.
    std::string_view rewritten{};
    /// "true" or "" for both kinds of switch.
    std::string_view defaultValue{};
    std::vector<std::string_view> values{};
};

std::optional<OptionLine> parseOptionLine(std::string_view line);

/// The X of a line that is only `#ifdef X` or `#ifndef X`. Nothing else makes a #define a switch.
std::string_view testedName(std::string_view line);

/// `const TYPE NAME = VALUE;`, which Iris matches as text, even inside a block comment.
struct ConstantLine {
    std::string_view type, name, value;
    /// What follows the semicolon.
    std::string_view rest;
};

std::optional<ConstantLine> parseConstantLine(std::string_view line);

/// The type that Iris expects of a constant that it reads, or nothing if it does not read `name`.
std::string_view directiveType(std::string_view name);

} // namespace shaderbake::iris
