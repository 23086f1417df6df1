#pragma once

#include "base/diagnostic.h"
#include "base/mapped_text.h"
#include "program/logic.h"

#include <functional>

namespace shaderbake {

/// A test on parameters as a person writes it: `Cutoff && (Map || !Color)`, `Quality == 2`.
struct Condition {
    enum class Kind { IsSet, Equals, Not, All, Any };

    /// All of nothing, the default, always holds. Any of nothing never does.
    Kind kind = Kind::All;
    std::string name{};
    std::string value{};
    std::vector<Condition> operands{};
    Span where{};

    static Condition isSet(std::string name, Span where = {});
    static Condition negation(Condition operand);
    /// These flatten, and drop a lone operand's wrapper.
    static Condition all(std::vector<Condition> operands);
    static Condition any(std::vector<Condition> operands);

    bool isAlways() const { return kind == Kind::All && operands.empty(); }
    /// Each IsSet and Equals, left to right.
    std::vector<const Condition*> tests() const;
    /// With C's operators; `spellTest` gives the text of each IsSet and Equals.
    std::string spell(const std::function<std::string(const Condition&)>& spellTest) const;
    std::string spell() const;
    Formula toFormula(Logic& logic, const std::function<Formula(const Condition&)>& formulaOfTest) const;
};

/// `part` points into `text`. Takes `defined(X)` for `X`. Nothing after reporting a fault.
std::optional<Condition> parseCondition(const MappedText& text, std::string_view part, Diagnostics& diagnostics);

} // namespace shaderbake
