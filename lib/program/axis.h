#pragma once

#include "glsl/preprocessor.h"
#include "program/logic.h"

namespace shaderbake {

struct AxisValue {
    /// As after `-D Name=`: "true", "4", "0.5". Empty for a parameter that is not set, or false.
    std::string label{};
    /// What every stage is compiled with.
    std::vector<glsl::Define> defines{};
    /// Nobody gave it: it is there to enter a branch.
    bool isGuess = false;
};

/// A parameter that changes the code.
struct Axis {
    enum class Kind {
        /// Only whether it is set matters. Its values are "" and "true".
        Switch,
        /// Its macro is the number, so each number is another permutation. More can be added.
        Integer,
        Real,
        /// One of a closed list.
        Choice,
    };

    std::string name{};
    Kind kind = Kind::Switch;
    /// The macro that an Integer or a Real goes to.
    std::string macro{};
    std::vector<AxisValue> values{};
    Logic::Value defaultValue = 0;
    /// Stays at its default unless the user says otherwise, or a check is covering branches.
    bool onRequest = false;
    /// The engine sets it as it draws, so a preset needs every value of it.
    bool setByEngine = false;
    /// The user has fixed it at this value.
    std::optional<Logic::Value> pinned{};
    Span where{};

    static Axis makeSwitch(std::string name, std::vector<glsl::Define> whenSet, bool setByDefault, Span where);

    bool isNumeric() const { return kind == Kind::Integer || kind == Kind::Real; }
    /// The value that `text` means, "" being unset. A Switch is set by anything but "" and "false".
    std::optional<Logic::Value> find(std::string_view text) const;
    /// The same, but a numeric axis gains the value if it is new. Nothing if it is not a value of this axis.
    std::optional<Logic::Value> findOrAdd(std::string_view text);
};

/// One permutation: for each axis, an index into its values.
using Setting = std::vector<Logic::Value>;

Setting defaultSetting(std::span<const Axis> axes);

/// How `setting` differs from the defaults, as in "Glow, Steps=3, !Color". Empty if it does not.
std::string describeSetting(std::span<const Axis> axes, const Setting& setting);
/// The same as shell words: "-D Glow -D Steps=3 -U Color".
std::string settingFlags(std::span<const Axis> axes, const Setting& setting);

/// The shortest text that reads back as this float, always with a point or an exponent.
std::string spellReal(double value);

} // namespace shaderbake
