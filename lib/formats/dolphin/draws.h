// Dolphin compiles a custom shader anew for each kind of draw, on whichever backend the player has chosen.
#pragma once

#include "formats/dolphin/properties.h"
#include "formats/dolphin/shader_code.h"
#include "program/program.h"

namespace shaderbake::dolphin {

/// The author's code preprocessed for one backend and one number of textures.
struct Reading {
    std::size_t backend, textures;
    glsl::Preprocessed code;
    /// As at an #error.
    bool failed;
};

/// The code as every draw sees it. The ShaderCode must outlive this.
class Draws {
public:
    Draws(const ShaderCode& code, std::span<const Property> given, glsl::Version version);

    /// Only those that the code can tell apart; by backend, then from one texture up.
    std::span<const Reading> readings() const { return readings_; }
    /// For each of the code's tokens: false if it is in a branch that no draw enters.
    std::vector<bool> liveTokens() const;

    /// Gives the program its axes. Draws with too few textures or coordinates for the code are ruled out, with a
    /// warning: only the author knows what the targeted draws have.
    void addAxes(Program& program, Diagnostics& diagnostics) const;

private:
    const ShaderCode& code_;
    Diagnostics syntaxFaults_;
    glsl::Script script_;
    bool testsBackend_, countsTextures_ = false;
    std::deque<glsl::Define> defines_;
    std::deque<glsl::Macro> macros_;
    std::vector<Reading> readings_;
};

/// The macros that some draw defines and another does not.
WordSet drawMacroNames();

} // namespace shaderbake::dolphin
