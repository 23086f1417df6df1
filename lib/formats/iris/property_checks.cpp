#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/resources.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

constexpr std::string_view blendFactors =
    "ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR ONE_MINUS_DST_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_ALPHA "
    "ONE_MINUS_DST_ALPHA SRC_ALPHA_SATURATE";
constexpr std::string_view comparisons = "NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS GL_ALWAYS";
constexpr std::string_view textureStages = "setup begin shadowcomp prepare gbuffers deferred composite";

/// Of one texel of a raw texture, or 0 if we cannot tell.
std::uint64_t texelBytes(const std::string& pixelFormat, const std::string& pixelType) {
    const std::string_view channels = split(pixelFormat, '_')[0];
    const std::uint64_t size = isOneOf(pixelType, "BYTE UNSIGNED_BYTE")                ? 1
                               : isOneOf(pixelType, "SHORT UNSIGNED_SHORT HALF_FLOAT") ? 2
                               : isOneOf(pixelType, "INT UNSIGNED_INT FLOAT")          ? 4
                                                                                       : 0;
    return size * (channels == "RED" ? 1 : isOneOf(channels, "RG RGB BGR RGBA BGRA") ? channels.size() : 0);
}

class PropertyChecker {
public:
    PropertyChecker(const Features& features, std::span<const Entry> entries, Assets& assets, const std::string& base,
                    Diagnostics& diagnostics)
        : features_(features), entries_(entries), assets_(assets), base_(base), diagnostics_(diagnostics) {}

    void check(const ActiveProperty& property) {
        const std::vector<std::string_view> key = split(property.line->key, '.');
        if (key.size() < 2 || !checked_.emplace(property.line, property.words).second)
            return;
        if (isOneOf(key[0], "program blend alphaTest flip scale"))
            checkProgramName(property, key[1]);
        // A line that Iris passes over, or a buffer of size 0, needs neither a feature nor a file.
        Diagnostics reportedAlready;
        const Resources declared = Resources::read({&property, 1}, reportedAlready);
        if (!declared.images.empty() || !declared.buffers.empty())
            requireFeature(property, declared.buffers.empty() ? "CUSTOM_IMAGES" : "SSBO");
        if (!declared.buffers.empty() && property.words.size() == 2)
            checkBufferFile(property);
        else if (key[0] == "texture" || key[0] == "customTexture")
            checkTexture(property, key);
        else if (key[0] == "blend" || key[0] == "alphaTest" || key[0] == "flip")
            checkPassState(property, key);
        else if (key[0] == "program" && key.size() == 3)
            checkSwitchedProgram(property, key[1]);
    }

private:
    void requireFeature(const ActiveProperty& property, std::string_view feature) {
        if (!features_.has(feature))
            diagnostics_
                .report(codes::property, property.line->where,
                        fmt::format("Iris refuses this without the feature {}", feature))
                .withHelp(fmt::format("add {} to iris.features.required or iris.features.optional", feature));
    }

    std::optional<std::size_t> sizeOfFile(const ActiveProperty& property, std::size_t word) {
        const auto [entry, isNew] = fileSizes_.try_emplace(property.words[word]);
        if (!isNew)
            return entry->second;
        // Iris logs a file that it cannot read, and goes on without it.
        Diagnostics faults;
        if (const auto bytes =
                assets_.loadBytes(base_ + entry->first, property.line->spanOf(property.line->words[word]), faults))
            entry->second = bytes->size();
        diagnostics_.addAsWarnings(faults);
        return entry->second;
    }

    void checkBufferFile(const ActiveProperty& property) {
        const std::int64_t bytes = parseInteger(property.words[0]).value_or(0);
        if (const auto size = sizeOfFile(property, 1); size && bytes > 0 && *size > static_cast<std::size_t>(bytes))
            diagnostics_.report(
                codes::property, property.line->where,
                fmt::format("'{}' has {}, more than the buffer", property.words[1], countOf(*size, "byte")));
    }

    void checkTexture(const ActiveProperty& property, std::span<const std::string_view> key) {
        const std::vector<std::string>& words = property.words;
        if (key[0] == "texture" && key.size() > 2 && !isOneOf(key[1], textureStages))
            ignore(property, fmt::format("'{}' is not a stage", key[1]))
                .withHelp(fmt::format("the stages are {}", textureStages));
        if (words.empty() || (words.size() > 1 && words.size() < 6) || words.size() > 8) {
            ignore(property, "expected PATH, or PATH TARGET FORMAT, one to three sizes, PIXEL_FORMAT and PIXEL_TYPE");
            return;
        }
        // A path with a namespace is the game's.
        const auto size = words[0].find(':') == std::string::npos ? sizeOfFile(property, 0) : std::nullopt;
        if (!size || words.size() == 1)
            return;
        auto needed = static_cast<double>(texelBytes(toUpper(words[words.size() - 2]), toUpper(words.back())));
        for (const std::string& extent : std::span(words).subspan(3, words.size() - 5))
            needed *= parseReal(extent).value_or(0);
        if (needed > static_cast<double>(*size))
            diagnostics_.report(
                codes::property, property.line->where,
                fmt::format("'{}' has {}, but this texture takes {:.0f}", words[0], countOf(*size, "byte"), needed));
    }

    void checkPassState(const ActiveProperty& property, std::span<const std::string_view> key) {
        const std::vector<std::string>& words = property.words;
        const bool isOff = words.size() == 1 && isOneOf(words[0], "off false");
        const auto isFactor = [](const std::string& word) { return isOneOf(toUpper(word), blendFactors); };
        if (key.size() == 3 && colorBufferNamed(key[2]).empty()) {
            const bool isNumbered = key[2].starts_with("colortex") && parseInteger(key[2].substr(8)) >= 0;
            diagnostics_.report(key[0] == "blend" && !isNumbered ? codes::property : codes::ignoredProperty,
                                property.line->spanOf(key[2]), fmt::format("'{}' is not a colour buffer", key[2]));
        }
        const bool hasFactors = words.size() >= 4 && std::ranges::all_of(words, isFactor);
        if (key[0] == "blend" && !isOff && (words.size() != 4 || !hasFactors))
            diagnostics_
                .report(hasFactors ? codes::ignoredProperty : codes::property, property.line->where,
                        "expected off, or four blend factors")
                .withHelp(fmt::format("the factors are {}", blendFactors));
        else if (key[0] == "alphaTest" && !isOff &&
                 (words.size() < 2 || !isOneOf(words[0], comparisons) || !parseReal(words[1])))
            ignore(property, "expected off, or a comparison and a number, as in GREATER 0.1");
        else if (key[0] == "flip" && (words.size() != 1 || !isOneOf(words[0], "true false")))
            ignore(property, "expected true or false");
    }

    /// Packs also name the programs of other mods, and their own that they have dropped, so only a near miss counts.
    void checkProgramName(const ActiveProperty& property, std::string_view path) {
        const std::string name(path.substr(path.rfind('/') + 1));
        if (parseEntryName(name + ".fsh") || parseEntryName(name + ".csh") || name.ends_with("_pre"))
            return;
        std::vector<std::string> stems;
        for (const Entry& entry : entries_)
            stems.push_back(entry.name.stem());
        if (const std::string near = didYouMean(name, stems); !near.empty())
            ignore(property, fmt::format("Iris has no program '{}'", name)).withHelp(near);
    }

    void checkSwitchedProgram(const ActiveProperty& property, std::string_view path) {
        std::vector<std::string> paths;
        for (const Entry& entry : entries_)
            paths.push_back(entry.folder + entry.name.stem());
        const auto inFolder = std::ranges::find_if(
            paths, [&](const std::string& other) { return other.ends_with(fmt::format("/{}", path)); });
        if (std::ranges::count(paths, path) == 0 && inFolder != paths.end())
            ignore(property, fmt::format("this switches nothing: there is no program '{}'", path))
                .withHelp(fmt::format("each dimension needs a line of its own, as in program.{}.enabled", *inFolder));
    }

    Diagnostic& ignore(const ActiveProperty& property, std::string why) {
        return diagnostics_.report(codes::ignoredProperty, property.line->where, std::move(why));
    }

    const Features& features_;
    std::span<const Entry> entries_;
    Assets& assets_;
    const std::string& base_;
    Diagnostics& diagnostics_;
    std::set<std::pair<const Property*, std::vector<std::string>>> checked_;
    std::map<std::string, std::optional<std::size_t>> fileSizes_;
};

} // namespace

void checkProperties(const Properties& properties, const Features& features, std::span<const Entry> entries,
                     Assets& assets, const std::string& base, Diagnostics& diagnostics) {
    PropertyChecker checker(features, entries, assets, base, diagnostics);
    for (const Preset& choices : properties.cover()) {
        const std::vector<ActiveProperty> active = properties.under(choices);
        Resources::read(active, diagnostics);
        for (const ActiveProperty& property : active)
            checker.check(property);
    }
}

} // namespace shaderbake::iris
