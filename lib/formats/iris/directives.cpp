#include "formats/iris/directives.h"

#include "base/strings.h"
#include "formats/iris/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view targetsWord = "RENDERTARGETS:", digitsWord = "DRAWBUFFERS:", formatSuffix = "Format";
constexpr std::size_t mostTargets = 8;

std::vector<std::size_t> occurrences(std::string_view text, std::string_view word) {
    std::vector<std::size_t> offsets;
    for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1))
        offsets.push_back(at);
    return offsets;
}

std::optional<FormatDirective> formatDirectiveOf(const ConstantLine& line, Span where) {
    if (!line.name.ends_with(formatSuffix) || directiveType(line.name) != line.type)
        return std::nullopt;
    return FormatDirective{colorBufferNamed(line.name.substr(0, line.name.size() - formatSuffix.size())),
                           TextureFormat::parse(line.value), where};
}

} // namespace

Directives::Directives(const glsl::Script& script) : text_(&script.text()) {
    std::vector<std::optional<std::size_t>> open{std::nullopt};
    for (std::size_t index = 0; index < script.sections().size(); ++index) {
        const glsl::Section& section = script.sections()[index];
        if (!section.opensBranch() && section.kind != glsl::Section::Kind::Endif)
            continue;
        if (!section.opensConditional())
            open.pop_back();
        if (section.opensBranch())
            open.emplace_back(index);
        branchFrom_[section.tokens.back().offset] = open.back();
    }
    const std::string_view text = text_->text();
    std::ranges::merge(occurrences(text, targetsWord), occurrences(text, digitsWord), std::back_inserter(targetLists_));
    for (const std::string_view line : split(text, '\n'))
        if (const auto constant =
                line.find(formatSuffix) != std::string_view::npos ? parseConstantLine(line) : std::nullopt)
            if (auto format = formatDirectiveOf(*constant, text_->origin(constant->value)))
                formats_.emplace_back(text_->offsetOf(constant->name), std::move(*format));
}

std::optional<std::size_t> Directives::branchAt(std::size_t offset) const {
    return std::prev(branchFrom_.upper_bound(offset))->second;
}

bool Directives::isActive(std::size_t offset, std::span<const std::size_t> entered) const {
    const auto branch = branchAt(offset);
    return !branch || std::ranges::binary_search(entered, *branch);
}

std::set<std::size_t> Directives::branches() const {
    std::vector<std::size_t> offsets = targetLists_;
    for (const auto& [offset, format] : formats_)
        offsets.push_back(offset);
    std::set<std::size_t> sections;
    for (const std::size_t offset : offsets)
        if (const auto branch = branchAt(offset))
            sections.insert(*branch);
    return sections;
}

std::vector<FormatDirective> Directives::formats(std::span<const std::size_t> entered) const {
    std::vector<FormatDirective> active;
    for (const auto& [offset, format] : formats_)
        if (isActive(offset, entered))
            active.push_back(format);
    return active;
}

/// Iris looks only at the last of each word, and takes the later of the two that open a comment.
RenderTargets Directives::targets(std::span<const std::size_t> entered, bool isFinal, Diagnostics& diagnostics) const {
    const std::string_view text = text_->text();
    std::map<char, std::size_t> spoilers;
    for (auto offset = targetLists_.rbegin(); offset != targetLists_.rend(); ++offset) {
        if (!isActive(*offset, entered))
            continue;
        const auto spoiler = spoilers.find(text[*offset]);
        if (!trim(text.substr(0, *offset)).ends_with("/*"))
            spoilers.emplace(text[*offset], *offset);
        else if (spoiler == spoilers.end())
            return parseTargets(*offset, isFinal, diagnostics);
        else
            diagnostics
                .report(codes::doubtfulDirective, text_->origin(spoiler->second, digitsWord.size() - 1),
                        "this cancels the list of render targets before it")
                .withNote(text_->origin(*offset, digitsWord.size() - 1), "the cancelled list is here")
                .withHelp("Iris reads only the last mention, and only if it directly follows /*");
    }
    return {};
}

RenderTargets Directives::parseTargets(std::size_t offset, bool isFinal, Diagnostics& diagnostics) const {
    std::string_view list = text_->text().substr(offset);
    const bool hasCommas = list.starts_with(targetsWord);
    list = list.substr(0, list.find("*/"));
    RenderTargets targets{{}, text_->origin(trim(list))};
    list = trim(list.substr(list.find(':') + 1));
    std::vector<std::string_view> items = hasCommas ? split(list, ',') : std::vector<std::string_view>();
    for (std::size_t i = 0; !hasCommas && i < list.size(); ++i)
        items.push_back(list.substr(i, 1));
    // Java's split drops empty parts at the end.
    while (items.size() > 1 && items.back().empty())
        items.pop_back();
    for (const std::string_view item : items) {
        const std::int64_t buffer = parseInteger(trim(item)).value_or(-1);
        if (buffer < 0 || buffer >= colorBufferCount || items.size() > mostTargets) {
            const bool stopsIris = !isFinal || (hasCommas && !parseInteger(trim(item)));
            diagnostics.report(stopsIris ? codes::directive : codes::doubtfulDirective, targets.where,
                               fmt::format("expected up to {} {}", mostTargets,
                                           hasCommas ? "numbers from 0 to 31, separated by commas"
                                                     : "digits, with nothing between them"));
            return {{}, targets.where};
        }
        if (std::ranges::count(targets.buffers, buffer) > 0)
            diagnostics.report(codes::doubtfulDirective, targets.where,
                               fmt::format("buffer {} is listed twice", buffer));
        if (item != trim(item))
            diagnostics.report(codes::doubtfulDirective, targets.where,
                               "Iris 1.8 refuses a space next to a comma here");
        targets.buffers.push_back(static_cast<std::uint32_t>(buffer));
    }
    return targets;
}

std::vector<FormatDirective> readConstants(const ShaderFiles& files, Diagnostics& diagnostics) {
    std::vector<FormatDirective> formats;
    for (const auto& [path, file] : files.all()) {
        for (const std::string_view line : split(file.source->text(), '\n')) {
            const auto constant = parseConstantLine(line);
            const std::string_view type = constant ? directiveType(constant->name) : "";
            if (type.empty())
                continue;
            if (type != constant->type)
                diagnostics
                    .report(codes::doubtfulDirective, Span::of(*file.source, constant->type),
                            fmt::format("Iris ignores '{}', because its type is {} and not {}", constant->name,
                                        constant->type, type))
                    .withHelp(fmt::format("write const {} {}", type, constant->name));
            auto format = formatDirectiveOf(*constant, Span::of(*file.source, constant->value));
            if (!format)
                continue;
            const std::string near = format->format ? "" : didYouMean(constant->value, TextureFormat::names());
            // Outside a comment it may be a macro.
            if (!format->format && (!near.empty() || !file.names.contains(constant->value)))
                diagnostics
                    .report(codes::doubtfulDirective, format->where,
                            fmt::format("Iris has no format '{}', and keeps RGBA", constant->value))
                    .withHelp(near);
            formats.push_back(std::move(*format));
        }
    }
    return formats;
}

} // namespace shaderbake::iris
