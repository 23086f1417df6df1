// The GLSL and the nodes that come from a packed layout.
#include "base/strings.h"
#include "formats/jme/packed_layout.h"
#include "glsl/types.h"

#include <fmt/format.h>

namespace shaderbake::jme {
namespace {

using Field = PackedLayout::Field;
using Slice = PackedLayout::Slice;

std::string capitalized(const std::string& name) {
    return toUpper(name.substr(0, 1)) + name.substr(1);
}

std::string component(const std::string& vector, std::size_t count, std::uint32_t index) {
    return count == 1 ? vector : fmt::format("{}.{}", vector, "xyzw"[index]);
}

std::string wordsTypeOf(const PackedLayout& layout) {
    return glsl::ValueType{glsl::Scalar::Uint, static_cast<std::uint32_t>(layout.channels.size())}.name();
}

/// A call of one of Packing.glsllib's functions, such as encodeUnorm.
std::string convert(std::string_view verb, PackedLayout::Encoding encoding, const std::string& value,
                    std::uint32_t bits) {
    using enum PackedLayout::Encoding;
    const std::string name(encodingNames[static_cast<std::size_t>(encoding == Octahedral ? Snorm : encoding)]);
    return fmt::format("{}{}({}{})", verb, capitalized(name), value,
                       encoding == Bool || encoding == Half ? "" : fmt::format(", {}", bits));
}

/// Each channel of `value` taken between its bits and what a shader sees of it.
std::string convertChannels(std::string_view verb, const PackedLayout& layout, const std::string& value,
                            const std::string& type) {
    using enum PackedLayout::Encoding;
    if (layout.storage == PackedLayout::Storage::Integer)
        return value;
    std::vector<std::string> channels;
    for (std::uint32_t i = 0; i < layout.channels.size(); ++i)
        channels.push_back(convert(verb, layout.storage == PackedLayout::Storage::Half ? Half : Unorm,
                                   component(value, layout.channels.size(), i), layout.channels[i].bits));
    return fmt::format("{}({})", type, join(channels, ", "));
}

void appendPack(const PackedLayout& layout, MappedText& text) {
    const std::string words = wordsTypeOf(layout);
    text.append(fmt::format("{0} pack{1}({1}Fields fields) {{\n    {2} words = {2}(0u);\n", layout.type(),
                            capitalized(layout.name), words),
                layout.where);
    for (const Field& field : layout.fields) {
        std::string value = "fields." + field.name;
        if (field.encoding == PackedLayout::Encoding::Octahedral) {
            text.append(fmt::format("    vec2 {}Folded = foldOctahedron({});\n", field.name, value), field.where);
            value = field.name + "Folded";
        }
        for (const Slice& slice : field.slices)
            text.append(fmt::format("    {} |= {}{};\n", component("words", layout.channels.size(), slice.channel),
                                    convert("encode", field.encoding,
                                            component(value, field.slices.size(), slice.component), slice.bits),
                                    slice.offset == 0 ? "" : fmt::format(" << {}", slice.offset)),
                        field.where);
    }
    text.append(fmt::format("    return {};\n}}\n\n", convertChannels("decode", layout, "words", layout.type())),
                layout.where);
}

void appendUnpack(const PackedLayout& layout, MappedText& text) {
    const std::string words = wordsTypeOf(layout);
    text.append(fmt::format("{0}Fields unpack{0}({1} bits) {{\n    {2} words = {3};\n    {0}Fields fields;\n",
                            capitalized(layout.name), layout.type(), words,
                            convertChannels("encode", layout, "bits", words)),
                layout.where);
    for (const Field& field : layout.fields) {
        std::vector<std::string> components(field.slices.size());
        for (const Slice& slice : field.slices)
            components[slice.component] = convert("decode", field.encoding,
                                                  component("words", layout.channels.size(), slice.channel) +
                                                      (slice.offset == 0 ? "" : fmt::format(" >> {}", slice.offset)),
                                                  slice.bits);
        std::string value = join(components, ", ");
        if (field.encoding == PackedLayout::Encoding::Octahedral)
            value = fmt::format("unfoldOctahedron(vec2({}))", value);
        else if (components.size() > 1)
            value = fmt::format("{}({})", field.type(), value);
        text.append(fmt::format("    fields.{} = {};\n", field.name, value), field.where);
    }
    text.append("    return fields;\n}\n", layout.where);
}

std::string describe(const Field& field) {
    std::vector<std::string> bits(field.slices.size());
    for (const Slice& slice : field.slices)
        bits[slice.component] = std::to_string(slice.bits);
    return fmt::format("Stored as {} in {} bit{}.", encodingNames[static_cast<std::size_t>(field.encoding)],
                       join(bits, "+"), bits == std::vector<std::string>{"1"} ? "" : "s");
}

graph::Definition definitionOf(const PackedLayout& layout, bool packs) {
    graph::Definition definition{
        .name = (packs ? "Pack" : "Unpack") + capitalized(layout.name),
        .path = layout.path,
        .documentation = fmt::format("{} the fields of layout {}.", packs ? "Packs" : "Unpacks", layout.name),
        .where = layout.where};
    const auto addPin = [&](graph::Pin pin, bool isInput, const std::string& description) {
        (isInput ? pin.isInput : pin.isOutput) = true;
        (isInput ? pin.inputDescription : pin.outputDescription) = description;
        definition.pins.push_back(std::move(pin));
    };
    for (const Field& field : layout.fields) {
        graph::Pin pin{.name = field.name, .type = field.type(), .where = field.where};
        if (packs)
            pin.defaultValue.append(field.encoding == PackedLayout::Encoding::Octahedral
                                        ? "vec3(0.0, 0.0, 1.0)"
                                        : glsl::ValueType::parse(pin.type).value().zero(),
                                    field.where);
        addPin(std::move(pin), packs, describe(field));
    }
    addPin({.name = "bits", .type = layout.type(), .where = layout.where}, !packs,
           fmt::format("The channels ({}), as a shader reads and writes them.", layout.format));
    return definition;
}

} // namespace

MappedText includeOf(const PackedLayout& layout) {
    MappedText text;
    text.append(fmt::format("#import \"Shaderbake/Lib/Packing.glsllib\"\n\n// Layout {} ({})\nstruct {}Fields {{\n",
                            layout.name, layout.format, capitalized(layout.name)),
                layout.where);
    for (const Field& field : layout.fields)
        text.append(fmt::format("    {} {};\n", field.type(), field.name), field.where);
    text.append("};\n\n", layout.where);
    appendPack(layout, text);
    appendUnpack(layout, text);
    return text;
}

std::vector<std::pair<graph::Definition, MappedText>> nodesOf(const PackedLayout& layout) {
    const std::string name = capitalized(layout.name);
    MappedText pack, unpack;
    pack.append(fmt::format("#import \"{0}\"\nbits = pack{1}({1}Fields({2}));\n", layout.path, name,
                            join(namesOf(layout.fields), ", ")),
                layout.where);
    unpack.append(fmt::format("#import \"{0}\"\n{1}Fields all{1} = unpack{1}(bits);\n", layout.path, name),
                  layout.where);
    for (const Field& field : layout.fields)
        unpack.append(fmt::format("{0} = all{1}.{0};\n", field.name, name), field.where);
    return {{definitionOf(layout, true), pack}, {definitionOf(layout, false), unpack}};
}

} // namespace shaderbake::jme
