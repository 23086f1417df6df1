// What a stage tells Iris through comments and constants. Iris reads them from the preprocessed text, comments and all.
#pragma once

#include "formats/iris/buffers.h"
#include "formats/iris/shader_files.h"
#include "glsl/script.h"

namespace shaderbake::iris {

struct RenderTargets {
    /// Output i goes to the i-th.
    std::vector<std::uint32_t> buffers{0};
    /// Nowhere if the stage has no directive.
    Span where{};
};

/// `const int colortex1Format = RGBA16F;`
struct FormatDirective {
    std::string buffer;
    /// Nothing if we cannot tell.
    std::optional<TextureFormat> format;
    Span where;
};

class Directives {
public:
    explicit Directives(const glsl::Script& script);

    /// `entered` is Preprocessed::branches. The final pass draws to the screen, whatever its list says.
    RenderTargets targets(std::span<const std::size_t> entered, bool isFinal, Diagnostics& diagnostics) const;
    std::vector<FormatDirective> formats(std::span<const std::size_t> entered) const;

    /// The sections that open the branches which directly hold a directive.
    std::set<std::size_t> branches() const;
    /// The section that opens the innermost branch around an offset in the text. Nothing at the top level.
    std::optional<std::size_t> branchAt(std::size_t offset) const;

private:
    bool isActive(std::size_t offset, std::span<const std::size_t> entered) const;
    RenderTargets parseTargets(std::size_t offset, bool isFinal, Diagnostics& diagnostics) const;

    const MappedText* text_;
    std::map<std::size_t, std::optional<std::size_t>> branchFrom_{{0, std::nullopt}};
    std::vector<std::size_t> targetLists_;
    std::vector<std::pair<std::size_t, FormatDirective>> formats_;
};

/// Every format that any line gives a buffer. Reports constants that Iris would ignore.
std::vector<FormatDirective> readConstants(const ShaderFiles& files, Diagnostics& diagnostics);

} // namespace shaderbake::iris
