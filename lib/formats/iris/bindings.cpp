#include "formats/iris/bindings.h"

#include "base/strings.h"
#include "formats/iris/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

using glsl::Scalar;
using glsl::Variable;

/// Of a sampler, an image or an output.
Scalar scalarOf(std::string_view type) {
    if (type.starts_with('u'))
        return Scalar::Uint;
    return type.starts_with('i') && !type.starts_with("image") ? Scalar::Int : Scalar::Float;
}

/// Why `variable` cannot be used with `format`, or nothing. An image may view any format of its own texel size.
std::string misfit(const Variable& variable, std::string_view qualifier, const TextureFormat& format) {
    constexpr std::array contents{"floats", "signed integers", "unsigned integers"};
    if (variable.kind == Variable::Kind::Image && !format.canBeImage)
        return "an image cannot have that format";
    if (const auto view = TextureFormat::parse(qualifier))
        return view->bits == format.bits ? ""
                                         : fmt::format("its texels have {} bits, and those of {} have {}", format.bits,
                                                       qualifier, view->bits);
    return scalarOf(variable.type.name) == format.scalar
               ? ""
               : fmt::format("it holds {}, which is not what a {} has",
                             contents.at(static_cast<std::size_t>(format.scalar)), variable.type.name);
}

/// It is a fault only if none of the formats that the buffer may have fits.
void checkFormat(const Variable& variable, std::string_view qualifier, std::span<const FormatDirective> candidates,
                 Diagnostics& diagnostics) {
    if (std::ranges::any_of(candidates, [&](const FormatDirective& candidate) {
            return !candidate.format || misfit(variable, qualifier, *candidate.format).empty();
        }))
        return;
    const auto& [buffer, format, where] = candidates.back();
    Diagnostic& fault =
        diagnostics.report(codes::format, variable.where,
                           fmt::format("{} is {}: {}", buffer, format->name, misfit(variable, qualifier, *format)));
    if (where.file)
        fault.withNote(where, "the format is set here");
    else
        fault.withHelp(fmt::format("that is the default; set another with const int {}Format", buffer));
}

std::vector<FormatDirective> formatsOf(const std::string& buffer, const Bindings& bindings) {
    const auto isIts = [&](const FormatDirective& directive) { return directive.buffer == buffer; };
    if (const auto own = std::ranges::find_if(bindings.ownFormats.rbegin(), bindings.ownFormats.rend(), isIts);
        own != bindings.ownFormats.rend())
        return {*own};
    std::vector<FormatDirective> formats;
    std::ranges::copy_if(bindings.allFormats, std::back_inserter(formats), isIts);
    if (formats.empty())
        formats.push_back({buffer, TextureFormat::parse("RGBA"), {}});
    return formats;
}

/// The game's own shaders fill the first of each kind where the pack has no program.
Touch touchColorBuffer(const std::string& buffer, Access access, Span where) {
    return {buffer, buffer, "", access, !isOneOf(buffer, "colortex0 shadowcolor0"), where};
}

Touch bindCustomImage(const ResourceUse& use, const CustomImage& image, Diagnostics& diagnostics) {
    const Variable& variable = use.variable;
    checkFormat(variable, use.format, std::array{FormatDirective{image.name, image.format, image.where}}, diagnostics);
    if (variable.type.name.find(fmt::format("{}D", image.dimensions)) == std::string::npos)
        diagnostics
            .report(codes::format, variable.where,
                    fmt::format("{} has {}, but '{}' is a {}", image.name, countOf(image.dimensions, "dimension"),
                                variable.name, variable.type.name))
            .withNote(image.where, "the image is declared here");
    return {image.name, image.name, "", use.access, true, variable.where};
}

std::optional<Touch> bindBlock(const ResourceUse& use, const Resources& resources, Diagnostics& diagnostics) {
    const Variable& block = use.variable;
    const std::string key = fmt::format("bufferObject.{}", block.binding.value_or(0));
    const auto found = resources.buffers.find(block.binding.value_or(0));
    if (found == resources.buffers.end()) {
        diagnostics.report(codes::unbound, block.where, fmt::format("there is no {} for block '{}'", key, block.name))
            .withHelp(fmt::format("declare it in shaders.properties, as in {} = {}", key, use.bytes));
        return std::nullopt;
    }
    const StorageBuffer& buffer = found->second;
    // The sizes go in the help, so that settings which need different ones are one fault.
    if (buffer.bytes && *buffer.bytes < use.bytes)
        diagnostics
            .report(codes::bufferSize, block.where, fmt::format("block '{}' does not fit in {}", block.name, key))
            .withNote(buffer.where, fmt::format("the buffer has {}", countOf(*buffer.bytes, "byte")))
            .withHelp(fmt::format("the block needs {}", countOf(use.bytes, "byte")));
    return Touch{key, block.name, use.member, use.access, buffer.file.empty(), block.where};
}

void reportUnbound(const Variable& variable, const Bindings& bindings, Diagnostics& diagnostics) {
    const bool isImage = variable.kind == Variable::Kind::Image;
    std::vector<std::string> names = isImage ? std::vector<std::string>() : samplerNames();
    for (const CustomImage& image : bindings.resources.images)
        names.push_back(isImage ? image.name : image.sampler);
    const std::string_view instead =
        bindings.entry.drawsGeometry() ? ", so it reads the atlas" : ", so it reads colortex0";
    diagnostics
        .report(codes::unbound, variable.where,
                fmt::format("Iris binds nothing to '{}'{}", variable.name, isImage ? "" : instead))
        .withHelp(colorBufferNamed(variable.name).empty() ? didYouMean(variable.name, names)
                                                          : "geometry passes can sample only colortex4 and up");
}

/// Whole numbers are pixels, and others are shares of the screen. Nothing if it cannot be read.
std::optional<std::string> sizeOfBuffer(const std::string& buffer, const Resources& resources) {
    const std::string_view given = resources.valueOf("size.buffer." + buffer);
    std::vector<std::string> sides;
    for (const std::string_view side : splitWords(given.empty() ? "1.0 1.0" : given)) {
        const auto number = parseReal(side);
        if (!number)
            return std::nullopt;
        sides.push_back(parseInteger(side) ? std::string(side) : spellReal(*number));
    }
    return join(sides, " by ");
}

void checkTargetSizes(std::span<const std::string> buffers, Span where, const Resources& resources,
                      Diagnostics& diagnostics) {
    for (const std::string& buffer : buffers)
        if (const auto first = sizeOfBuffer(buffers[0], resources), own = sizeOfBuffer(buffer, resources);
            first && own && first != own)
            diagnostics
                .report(codes::renderTargets, where,
                        fmt::format("{} and {} differ in size, but one pass draws to both", buffers[0], buffer))
                .withHelp(fmt::format("size.buffer makes them {} and {}", *first, *own));
}

} // namespace

std::optional<Touch> Bindings::bind(const ResourceUse& use, Diagnostics& diagnostics) const {
    const Variable& variable = use.variable;
    if (variable.kind == Variable::Kind::StorageBuffer)
        return bindBlock(use, resources, diagnostics);
    const bool isImage = variable.kind == Variable::Kind::Image;
    for (const CustomImage& image : resources.images)
        if ((isImage ? image.name : image.sampler) == variable.name)
            return bindCustomImage(use, image, diagnostics);

    const std::string texture =
        isImage ? colorBufferOfImage(variable.name) : textureOfSampler(variable.name, entry.drawsGeometry());
    const std::string buffer = colorBufferNamed(variable.name);
    const std::string overridden = fmt::format("{}.{}", entry.textureStage(), buffer.empty() ? variable.name : buffer);
    for (const std::string& file : {variable.name, overridden})
        if (!isImage && resources.textures.contains(file))
            return Touch{file, file == overridden ? "texture." + file : file, "", use.access, false, variable.where};
    if (texture.empty()) {
        reportUnbound(variable, *this, diagnostics);
        return std::nullopt;
    }
    if (colorBufferNamed(texture).empty())
        return Touch{texture, texture, "", use.access, false, variable.where};
    checkFormat(variable, use.format, formatsOf(texture, *this), diagnostics);
    return touchColorBuffer(texture, use.access, variable.where);
}

std::vector<Touch> Bindings::bindOutputs(std::span<const Variable> outputs, const RenderTargets& targets,
                                         Diagnostics& diagnostics) const {
    const bool isShadow = entry.phase == Phase::Shadow || entry.phase == Phase::ShadowComposite;
    std::vector<std::string> buffers;
    for (const std::uint32_t number : targets.buffers)
        buffers.push_back(fmt::format("{}{}", isShadow ? "shadowcolor" : "colortex", number));
    if (entry.phase == Phase::Final)
        buffers = {"screen"};
    else if (entry.phase == Phase::Shadow && !targets.where.file)
        buffers.emplace_back("shadowcolor1");

    if (targets.where.file && !entry.drawsGeometry())
        checkTargetSizes(buffers, targets.where, resources, diagnostics);

    std::vector<Touch> touches;
    std::uint32_t next = 0;
    for (const Variable& output : outputs) {
        const std::uint32_t first = output.location.value_or(next);
        next = first + output.type.slots();
        if (output.reached && first >= buffers.size() && !buffers.empty())
            diagnostics
                .report(codes::renderTargets, output.where,
                        fmt::format("output {} has no render target, and is lost", first))
                .withHelp(fmt::format("the program draws to {}", join(buffers, ", ")));
        for (std::size_t slot = first; output.reached && slot < std::min<std::size_t>(next, buffers.size()); ++slot) {
            checkFormat(output, "", formatsOf(buffers[slot], *this), diagnostics);
            touches.push_back(touchColorBuffer(buffers[slot], {false, true, false}, output.where));
        }
    }
    // A shadow program that writes no colour at all is after the depth.
    if (!targets.where.file || (entry.phase == Phase::Shadow && touches.empty()))
        return touches;
    for (std::size_t slot = 0; slot < buffers.size(); ++slot)
        if (std::ranges::count(touches, buffers[slot], &Touch::resource) == 0)
            diagnostics.report(codes::renderTargets, targets.where,
                               fmt::format("{} is a render target, but output {} is never written, so it gets garbage",
                                           buffers[slot], slot));
    return touches;
}

} // namespace shaderbake::iris
