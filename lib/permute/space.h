#pragma once

#include "program/program.h"

namespace shaderbake {

/// The settings that a program allows, held as a formula: it can be counted and searched at any size.
/// Throws LogicTooLarge. The program's axes must not change while this lives.
class Space {
public:
    explicit Space(const Program& program);

    const Program& program() const { return program_; }
    Logic& logic() { return logic_; }
    Formula formulaOf(const Condition& condition) { return formulaOver(condition, program_.axes, logic_); }

    /// Pins are kept and no exclusion holds.
    Formula allowed() const { return allowed_; }
    /// Allowed, with no guessed value and no axis that moves only on request.
    Formula usual() const { return usual_; }
    /// Some axis has a guessed value.
    Formula guessed() const { return guessed_; }
    /// The defaults, but for the pins.
    const Setting& base() const { return base_; }

    /// The setting that satisfies `formula` with the fewest changes from base().
    std::optional<Setting> nearest(Formula formula) const;
    std::vector<Setting> enumerate(Formula formula) const;
    /// The first that rules `setting` out, or null.
    const Exclusion* exclusionOf(const Setting& setting);

private:
    const Program& program_;
    Logic logic_;
    Formula allowed_ = Formula::Always, usual_ = Formula::Always, guessed_ = Formula::Never;
    Setting base_;
};

/// For when a Space of `program` has thrown LogicTooLarge.
void reportTooLarge(const Program& program, Diagnostics& diagnostics);

/// How many axes are not at their defaults.
std::size_t countChanges(std::span<const Axis> axes, const Setting& setting);

/// "1 permutation", "1,024 permutations", "about 1.2e+24 permutations".
std::string countPermutations(long double count);

} // namespace shaderbake
