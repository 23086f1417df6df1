// The include graph. Iris pastes includes before it preprocesses, so #if and comments do not hide them.
#pragma once

#include "base/assets.h"
#include "formats/iris/option_line.h"

#include <unordered_set>

namespace shaderbake::iris {

struct ShaderFile {
    struct Include {
        std::string_view line;
        const ShaderFile* file;
    };
    struct Candidate : OptionLine {
        /// Under an #if, where a #define is usually worked out from the options and is not one itself.
        bool isConditional;
    };

    const SourceFile* source = nullptr;
    std::vector<Include> includes{};
    std::vector<Candidate> options{};
    /// Each `out vec4 outColorN` that has no layout, from `out` to N. Iris gives it location N.
    std::vector<std::string_view> numberedOutputs{};
    /// By #ifdef and #ifndef.
    std::unordered_set<std::string_view> tested{};
    /// By #if and #elif, or by a macro that they might test.
    std::unordered_set<std::string_view> compared{};
    /// Every identifier, but for an option's name on its own line.
    std::unordered_set<std::string_view> names{};
    /// Its highest #version, or 0.
    int version = 0;
    /// With its includes pasted in.
    std::size_t expandedBytes = 0;
    /// It, or something that it includes, cannot be put together.
    bool isBroken = false;

    /// It and all that it includes, each once.
    std::vector<const ShaderFile*> closure() const;
};

class ShaderFiles {
public:
    /// `base` is "shaders/", or nothing if that folder is the asset root.
    ShaderFiles(Assets& assets, std::string base) : assets_(assets), base_(std::move(base)) {}

    /// `path` is under the base. Null after reporting why.
    const ShaderFile* load(const std::string& path, Span reference, Diagnostics& diagnostics);
    const std::map<std::string, ShaderFile>& all() const { return files_; }

private:
    void readLines(ShaderFile& file, const std::string& path, Diagnostics& diagnostics);
    const ShaderFile* follow(const std::string& from, Span line, Diagnostics& diagnostics);

    Assets& assets_;
    std::string base_;
    std::map<std::string, ShaderFile> files_;
    /// The chain of includes being read.
    std::vector<std::string> open_;
};

} // namespace shaderbake::iris
