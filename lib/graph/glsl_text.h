#pragma once

#include "graph/guards.h"

namespace shaderbake::graph {

/// GLSL written line by line. Neighbouring lines with one guard share its #if.
class GlslText {
public:
    /// Guards are printed without what `context` already ensures.
    explicit GlslText(Guards& guards, Formula context = Formula::Always) : guards_(guards), context_(context) {}

    void line(std::string_view text, Span blame, const Guard& guard = {});
    /// Whole lines.
    void add(const MappedText& lines, const Guard& guard = {});
    /// Asks for an empty line, should more text follow.
    void paragraph();
    MappedText finish();

private:
    void closeGuard();

    Guards& guards_;
    Formula context_, open_ = Formula::Always;
    Span lastBlame_;
    MappedText text_;
    bool wantsGap_ = false;
};

/// `text` without empty lines at either end or the indentation that its lines share, each line then after `indent`.
MappedText reindent(const MappedText& text, std::string_view indent);

} // namespace shaderbake::graph
