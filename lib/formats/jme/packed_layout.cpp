#include "formats/jme/packed_layout.h"

#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/definitions.h"
#include "glsl/types.h"
#include "glsl/words.h"
#include "graph/codes.h"
#include "graph/wire_types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

using Packing = PackedLayout::Encoding;

constexpr std::string_view targetFormats =
    "R8 RG8 RGBA8 R16 RG16 RGBA16 RGB10_A2 R16F RG16F RGBA16F R8UI RG8UI RGBA8UI R16UI RG16UI RGBA16UI RGB10_A2UI "
    "R32UI RG32UI RGB32UI RGBA32UI";

/// Of one component, by encoding. A float holds 24 bits, so more would only pretend to be finer.
constexpr std::array<std::pair<std::int64_t, std::int64_t>, 6> allowedBits{
    {{1, 24}, {2, 24}, {1, 32}, {1, 1}, {16, 16}, {2, 24}}};

class LayoutParser {
public:
    explicit LayoutParser(const BlockFile& file) : file_(file) {}

    PackedLayout run(const Statement& block) {
        layout_ = {.name = std::string(block.rest()), .path = file_.path(), .where = file_.span(block.rest())};
        file_.expectIdentifier(block.rest(), "a layout's name");
        std::vector<const Statement*> lines;
        for (const Statement& statement : block.children) {
            if (isOneOf(statement.keyword(), "Format Words"))
                readChannels(statement);
            else if (statement.keyword() == "Documentation")
                layout_.documentation = proseOf(statement);
            else if (statement.keyword() != "Fields")
                file_.unknownStatement(statement, "Format Words Fields Documentation");
            else
                for (const Statement& line : statement.children)
                    lines.push_back(&line);
        }
        if (!formatLine_.file)
            file_.syntaxError(block.text, fmt::format("layout '{}' has no Format or Words line", layout_.name))
                .withHelp("write 'Format : RGBA8' for a target, or 'Words : 32 32' for a buffer");
        if (std::ranges::all_of(lines, [](const Statement* line) { return line->keyword() == "unused"; }))
            file_.syntaxError(block.text, fmt::format("layout '{}' has no fields", layout_.name));
        for (const Statement* line : lines)
            readField(*line);
        return std::move(layout_);
    }

private:
    void readChannels(const Statement& statement) {
        const std::vector<std::string_view> fields = statement.fields();
        const bool isRepeated = std::exchange(formatLine_, file_.span(statement.text)).file != nullptr;
        if (fields.size() != 2 || fields[1].empty() || isRepeated) {
            file_.syntaxError(statement.text, "expected one line such as 'Format : RGBA8' or 'Words : 32 16'");
            return;
        }
        layout_.format = fields[1];
        if (statement.keyword() == "Words")
            readWords(fields[1]);
        else if (file_.expectOneOf(fields[1], "format", targetFormats))
            readFormat(fields[1]);
    }

    void readFormat(std::string_view format) {
        using enum PackedLayout::Storage;
        layout_.storage = format.ends_with("UI") ? Integer : format.ends_with('F') ? Half : Normalized;
        const std::string_view letters(format.begin(), std::ranges::find_if(format, isDigit));
        const std::string_view rest = format.substr(letters.size());
        const auto bits = parseInteger({rest.begin(), std::ranges::find_if_not(rest, isDigit)}).value();
        for (const char letter : letters)
            layout_.channels.push_back({std::string(1, letter), static_cast<std::uint32_t>(bits)});
        if (format.starts_with("RGB10_A2"))
            layout_.channels.push_back({"A", 2});
    }

    void readWords(std::string_view sizes) {
        for (const std::string_view size : splitWords(sizes)) {
            if (!isOneOf(size, "8 16 32") || layout_.channels.size() == 4) {
                file_.syntaxError(size, "a layout has one to four words, each of 8, 16 or 32 bits");
                layout_.channels.clear();
                return;
            }
            layout_.channels.push_back({std::string(1, "xyzw"[layout_.channels.size()]),
                                        static_cast<std::uint32_t>(parseInteger(size).value())});
        }
    }

    /// `encoding name[.order] bits...`, or `unused bits`.
    void readField(const Statement& line) {
        const std::vector<std::string_view> words = splitWords(line.text);
        if (!file_.expectOneOf(words[0], "encoding", "unorm snorm uint bool half octahedral unused"))
            return;
        if (words[0] == "unused") {
            const std::int64_t bits = words.size() == 2 ? parseInteger(words[1]).value_or(0) : 0;
            if (bits < 1 || bits > 128)
                file_.syntaxError(line.text, "expected a number of bits, as in 'unused 8'");
            else
                skip(static_cast<std::uint32_t>(bits), line.text);
            return;
        }
        if (words.size() < 2) {
            file_.syntaxError(line.text, "expected 'encoding name bits', as in 'unorm roughness 8'");
            return;
        }
        const std::string_view name = words[1].substr(0, words[1].find('.'));
        PackedLayout::Field field{
            std::string(name),
            static_cast<Packing>(std::ranges::find(encodingNames, words[0]) - encodingNames.begin()),
            {},
            file_.span(name)};
        checkName(name);
        if (!readBits(std::span(words).subspan(2), line.text, field) || !readOrder(words[1].substr(name.size()), field))
            return;
        for (PackedLayout::Slice& slice : field.slices)
            place(slice, field, line.text);
        layout_.fields.push_back(std::move(field));
    }

    void checkName(std::string_view name) {
        if (!file_.expectIdentifier(name, "a field's name"))
            return;
        if (const PackedLayout::Field* first = findNamed(layout_.fields, name))
            file_.report(graph::codes::duplicateName, name, fmt::format("there are two fields named '{}'", name))
                .withNote(first->where, "the first is here");
        else if (isOneOf(name, "bits length main") || name.starts_with("gl_") || glsl::isBuiltinType(name) ||
                 glsl::isQualifier(name) || glsl::isControlWord(name))
            file_.syntaxError(name, fmt::format("'{}' is reserved, and cannot name a field", name));
    }

    bool readBits(std::span<const std::string_view> words, std::string_view line, PackedLayout::Field& field) {
        const auto [least, most] = allowedBits[static_cast<std::size_t>(field.encoding)];
        const bool isNormal = field.encoding == Packing::Octahedral;
        std::vector<std::int64_t> sizes(words.empty() && least == most ? 1 : 0, least);
        for (const std::string_view word : words)
            sizes.push_back(parseInteger(word).value_or(0));
        if (isNormal && sizes.size() == 1)
            sizes = {sizes[0] - sizes[0] / 2, sizes[0] / 2};
        if (sizes.empty() || sizes.size() > (isNormal ? 2U : 4U)) {
            file_.syntaxError(line, isNormal ? "expected the bits of the whole normal, or of each of its two halves"
                                             : "expected the bits of each component, of which there are one to four");
            return false;
        }
        for (const std::int64_t bits : sizes) {
            if (bits < least || bits > most) {
                file_.report(codes::badField, line,
                             fmt::format("each component of {} field '{}' must have {}{}",
                                         encodingNames[static_cast<std::size_t>(field.encoding)], field.name,
                                         least == most ? "" : fmt::format("from {} to ", least),
                                         countOf(static_cast<std::uint64_t>(most), "bit")));
                return false;
            }
            field.slices.push_back(
                {static_cast<std::uint32_t>(field.slices.size()), 0, 0, static_cast<std::uint32_t>(bits)});
        }
        return true;
    }

    /// `suffix` is empty, or a dot and the components from the lowest bits up.
    bool readOrder(std::string_view suffix, PackedLayout::Field& field) {
        if (suffix.empty())
            return true;
        const auto order = graph::componentsOf(suffix.substr(1)).value_or(std::vector<std::uint32_t>{});
        if (!std::ranges::is_permutation(order, field.slices, {}, {}, &PackedLayout::Slice::component)) {
            file_.report(graph::codes::badSwizzle, suffix,
                         fmt::format("'{}' must name each component of '{}' once, and it has {}", suffix, field.name,
                                     field.slices.size()));
            return false;
        }
        for (std::size_t i = 0; i < order.size(); ++i)
            field.slices[i].component = order[i];
        return true;
    }

    void place(PackedLayout::Slice& slice, const PackedLayout::Field& field, std::string_view line) {
        slice.offset = used_;
        while (slice.channel < layout_.channels.size() && slice.offset >= layout_.channels[slice.channel].bits)
            slice.offset -= layout_.channels[slice.channel++].bits;
        if (!skip(slice.bits, line, fmt::format("field '{}'", field.nameOf(slice))))
            return;
        const PackedLayout::Channel& channel = layout_.channels[slice.channel];
        if (const std::uint32_t left = channel.bits - slice.offset; slice.bits > left) {
            file_
                .report(codes::fieldStraddles, line,
                        fmt::format(
                            "field '{}' straddles channels {} and {} of layout '{}': it needs {}, and {} has {} left",
                            field.nameOf(slice), channel.name, layout_.channels[slice.channel + 1].name, layout_.name,
                            countOf(slice.bits, "bit"), channel.name, left))
                .withNote(formatLine_, "the channels are declared here")
                .withHelp(slice.bits > channel.bits
                              ? "give it fewer bits, or choose wider channels"
                              : fmt::format("reorder the fields, or put 'unused {}' before it", left));
        } else if (layout_.storage == PackedLayout::Storage::Half && field.encoding != Packing::Half) {
            file_
                .report(codes::badField, line,
                        fmt::format("field '{}' must be a half, as {} does not keep every pattern of bits", field.name,
                                    layout_.format))
                .withNote(formatLine_, "the format is declared here");
        }
    }

    /// Whether the bits are there. Only the first field past the end is reported.
    bool skip(std::uint32_t bits, std::string_view line, const std::string& what = "this") {
        std::uint32_t size = 0;
        for (const PackedLayout::Channel& channel : layout_.channels)
            size += channel.bits;
        if (used_ <= size && used_ + bits > size && size > 0)
            file_
                .report(codes::fieldOverflows, line,
                        fmt::format("{} overflows layout '{}': it needs {}, and {} has {} of {} left", what,
                                    layout_.name, countOf(bits, "bit"), layout_.format, size - used_, size))
                .withNote(formatLine_, "the channels are declared here");
        used_ += bits;
        return used_ <= size;
    }

    const BlockFile& file_;
    PackedLayout layout_;
    Span formatLine_;
    std::uint32_t used_ = 0;
};

} // namespace

std::string PackedLayout::Field::type() const {
    using glsl::Scalar;
    const Scalar scalar = encoding == Packing::Uint   ? Scalar::Uint
                          : encoding == Packing::Bool ? Scalar::Bool
                                                      : Scalar::Float;
    return glsl::ValueType{scalar, encoding == Packing::Octahedral ? 3 : static_cast<std::uint32_t>(slices.size())}
        .name();
}

std::string PackedLayout::Field::nameOf(const Slice& slice) const {
    return slices.size() == 1
               ? name
               : fmt::format("{}.{}", name, (encoding == Packing::Octahedral ? "uv" : "xyzw")[slice.component]);
}

std::string PackedLayout::type() const {
    return glsl::ValueType{storage == Storage::Integer ? glsl::Scalar::Uint : glsl::Scalar::Float,
                           static_cast<std::uint32_t>(channels.size())}
        .name();
}

std::optional<std::vector<PackedLayout>> parsePackedLayouts(const SourceFile& source, const Context& context) {
    const std::size_t earlierErrors = context.diagnostics.errorCount();
    const BlockFile file(source, true, context);
    if (!file.root())
        return std::nullopt;
    if (file.root()->keyword() != "PackedLayouts") {
        file.syntaxError(file.root()->text, "expected 'PackedLayouts {'");
        return std::nullopt;
    }
    std::vector<PackedLayout> layouts;
    for (const Statement& block : file.root()->children) {
        // Case is ignored, as the names of their functions capitalise them.
        const auto first = std::ranges::find(layouts, toLower(block.rest()),
                                             [](const PackedLayout& layout) { return toLower(layout.name); });
        if (block.keyword() != "Layout")
            file.unknownStatement(block, "Layout");
        else if (first != layouts.end())
            file.report(graph::codes::duplicateName, block.rest(),
                        fmt::format("there are two layouts named '{}'", block.rest()))
                .withNote(first->where, "the first is here");
        else
            layouts.push_back(LayoutParser(file).run(block));
    }
    return context.diagnostics.errorCount() == earlierErrors ? std::optional(std::move(layouts)) : std::nullopt;
}

} // namespace shaderbake::jme
