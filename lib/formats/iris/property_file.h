// Java's .properties syntax, with the preprocessor lines that Iris allows in it.
#pragma once

#include "base/source.h"

namespace shaderbake::iris {

struct Property {
    /// Empty for a preprocessor line.
    std::string_view key{};
    /// The value, split at blanks and across continued lines.
    std::vector<std::string_view> words{};
    /// Its first line.
    Span where{};

    bool isDirective() const { return key.empty(); }
    Span spanOf(std::string_view word) const { return Span::of(*where.file, word); }
    std::string value() const;
};

/// Every line but the comments, in order, whatever #if it is under. Nothing for no file.
std::vector<Property> readProperties(const SourceFile* file);

/// The last with this key, or null.
const Property* findProperty(const std::vector<Property>& properties, std::string_view key);

} // namespace shaderbake::iris
