// shaders.properties as a function of the options.
#pragma once

#include "formats/iris/environment.h"
#include "formats/iris/options.h"
#include "permute/scripts.h"

namespace shaderbake::iris {

/// A line that is in force, with the macros in its value expanded.
struct ActiveProperty {
    const Property* line;
    std::vector<std::string> words;
};

/// The file is turned into a Program of one stage, so that the preprocessor and the logic of lib/permute can read it.
class Properties {
public:
    /// `lines` must outlive it.
    Properties(const std::vector<Property>& lines, const Options& options, const Features& features,
               Diagnostics& diagnostics);
    Properties(const Properties&) = delete;
    Properties& operator=(const Properties&) = delete;

    /// In the file's order; of lines with one key, only the last.
    std::vector<ActiveProperty> under(const Preset& choices) const;
    /// A few choices that between them put every line in force, the defaults first.
    const std::vector<Preset>& cover() const { return cover_; }
    /// When each line whose key starts with `prefix` is in force.
    std::vector<Condition> conditionsOf(std::string_view prefix) const;
    /// From program.PATH.enabled. Nothing if the program is always on.
    std::optional<Exclusion> exclusionOf(std::string_view path) const;

private:
    struct Line {
        const Property* property;
        /// Where its #if is in the text, and each word of its value.
        std::size_t offset;
        std::vector<std::size_t> wordOffsets{};
        Condition inForce{};
    };
    void write(const std::vector<Property>& lines, const Options& options, Diagnostics& diagnostics);
    void solve();

    Program program_;
    std::optional<ProgramScripts> scripts_;
    std::vector<Line> lines_;
    std::map<std::string, Exclusion, std::less<>> exclusions_;
    std::vector<Preset> cover_{1};
};

/// The axes that are not at their defaults, by name.
Preset choicesOf(const Program& program, const Setting& setting);

} // namespace shaderbake::iris
