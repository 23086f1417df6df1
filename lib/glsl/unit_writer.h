#pragma once

#include "glsl/writer.h"

namespace shaderbake::glsl {

/// What the two writers share: the code with each declaration back in its place.
class UnitWriter {
public:
    virtual ~UnitWriter() = default;

protected:
    UnitWriter(Unit& written, std::span<const Placement> given) : unit(written), placements(given) {}

    virtual void writeDeclaration(const Declaration& declaration, const Variable& variable,
                                  const Placement& placement) = 0;
    void writeCode();
    /// The declaration with the interpolation that the next stage asks for.
    Declaration withInterpolation(Declaration declaration, const Variable& variable, const Placement& placement);
    /// Whether an input or output is an attribute or a colour, and not a varying.
    bool facesEngine(const Variable& variable) const {
        return unit.stage == (variable.kind == Variable::Kind::Input ? Stage::Vertex : Stage::Fragment);
    }
    static void removeComponent(std::vector<std::string>& layout);
    void addInvariantPragma();

    void write(std::string text, const Token& blame) { unit.spellings.append(output.tokens, std::move(text), blame); }
    void write(Token token);
    /// `layout` items and `storage` replace the author's.
    void declare(const Declaration& declaration, std::span<const std::string> layout, std::string_view storage);
    /// As an ordinary variable, or not at all if no code names it.
    void declareUnconnected(const Declaration& declaration, const Variable& variable);
    /// Renames main, and adds one that calls it and then runs `statements`. Call it after writeCode.
    void runAfterMain(const std::string& statements);
    /// Converts gl_Position wherever the stage hands it on. Call it after writeCode, which began at `codeStart`.
    void convertClipSpace(std::size_t codeStart);
    void addExtension(std::string_view name, std::string_view behavior, const Token& blame);
    /// The author's, but for those that the dialect has built in or cannot have.
    void addAuthorsExtensions();

    Unit& unit;
    std::span<const Placement> placements;
    Output output;

private:
    void removeNeedlessInvariance();
    bool keepsPrecision() const { return unit.dialect.version.es || unit.isAsAuthored; }
};

} // namespace shaderbake::glsl
