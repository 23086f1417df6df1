// A name that is declared under one switch and used under another: the commonest fault of a permutation.
#pragma once

#include "permute/branches.h"

namespace shaderbake {

struct GuardedName {
    Span declaration;
    /// When it is declared. Nothing if that is too intricate to say.
    std::optional<Condition> declaredWhen;
    /// Together they cover the settings that use it without declaring it. Empty if that takes too many.
    std::vector<Condition> faultyWhen;
};

/// For one program. Throws LogicTooLarge.
class GuardedNames {
public:
    explicit GuardedNames(const ProgramScripts& scripts);

    /// Nothing unless another setting would declare the `name` that `setting` uses at `use`.
    std::optional<GuardedName> find(std::size_t stage, std::string_view name, const Location& use,
                                    const Setting& setting);

private:
    /// The settings in which the preprocessor keeps the token at this index.
    Formula guardOf(std::size_t stage, std::size_t token) const;
    /// As a few terms that are each a conjunction. Empty if it takes too many.
    std::vector<Condition> describe(Formula formula);

    const ProgramScripts& scripts_;
    Space space_;
    std::vector<BranchCondition> branches_;
};

} // namespace shaderbake
