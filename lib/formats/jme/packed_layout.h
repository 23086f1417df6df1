// Packed layouts (.j3pack): the fields of a target or of a buffer's words, declared once.
#pragma once

#include "formats/jme/blocks.h"
#include "graph/graph.h"

namespace shaderbake::jme {

struct PackedLayout {
    /// What a shader sees of a channel: the bits, the bits over their largest value, or the half that they spell.
    enum class Storage { Integer, Normalized, Half };
    enum class Encoding { Unorm, Snorm, Uint, Bool, Half, Octahedral };

    struct Channel {
        std::string name;
        std::uint32_t bits;
    };
    /// One component of a field, which lies within one channel.
    struct Slice {
        std::uint32_t component, channel, offset, bits;
    };
    struct Field {
        std::string name;
        Encoding encoding;
        /// From the lowest bits up.
        std::vector<Slice> slices;
        Span where;

        /// In GLSL.
        std::string type() const;
        /// "color.y", or the name alone for a scalar.
        std::string nameOf(const Slice& slice) const;
    };

    std::string name{}, path{}, documentation{};
    /// As written: "RGBA8", "32 16".
    std::string format{};
    Storage storage = Storage::Integer;
    std::vector<Channel> channels{};
    std::vector<Field> fields{};
    Span where{};

    /// The GLSL type of all the channels together.
    std::string type() const;
};

inline constexpr std::array<std::string_view, 6> encodingNames{"unorm", "snorm", "uint", "bool", "half", "octahedral"};

/// Nothing after reporting faults.
std::optional<std::vector<PackedLayout>> parsePackedLayouts(const SourceFile& source, const Context& context);

/// A struct `NameFields` with `packName` and `unpackName`, after an #import of the encodings.
MappedText includeOf(const PackedLayout& layout);

/// The definitions `PackName` and `UnpackName`, each with the text of its Code block.
std::vector<std::pair<graph::Definition, MappedText>> nodesOf(const PackedLayout& layout);

/// Which field has which bits.
std::string bitDiagramText(const PackedLayout& layout);
std::string bitDiagramSvg(const PackedLayout& layout);

} // namespace shaderbake::jme
