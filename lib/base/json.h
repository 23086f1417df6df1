// JSON that remembers where each value stood, so that messages can point at it.
#pragma once

#include "base/diagnostic.h"
#include "base/mapped_text.h"

#include <optional>

namespace shaderbake {

struct Json {
    enum class Kind { Null, Boolean, Number, String, Array, Object };

    Kind kind = Kind::Null;
    Span span{};
    /// For a member of an object: its key.
    std::string name{};
    Span nameSpan{};
    /// A string's value; the spelling of a number, true, false or null.
    std::string text{};
    /// An array's elements or an object's members, in file order.
    std::vector<Json> items{};

    /// The last member with that key, or null.
    const Json* find(std::string_view key) const;
    bool isTrue() const { return kind == Kind::Boolean && text == "true"; }
    /// A string's value, each character mapped to where it stands between the quotes.
    MappedText mapped() const;

    /// These report what they find wrong.
    bool expect(Kind wanted, Diagnostics& diagnostics) const;
    const Json* optional(std::string_view key, Kind wanted, Diagnostics& diagnostics) const;
    const Json* required(std::string_view key, Kind wanted, Diagnostics& diagnostics) const;
    /// `keys` are separated by spaces.
    void allowOnly(std::string_view keys, Diagnostics& diagnostics) const;
};

/// Nothing after reporting a syntax error.
std::optional<Json> parseJson(const SourceFile& file, Diagnostics& diagnostics);

} // namespace shaderbake
