#pragma once

#include "compile/spirv_module.h"
#include "compile/vocabulary.h"

#include <map>
#include <set>

namespace shaderbake::spirv {

/// Keeps the author's names clear of a target language's, and of those that SPIRV-Cross makes by joining them.
/// A name that is in the way gets an underscore and a number.
class Renamer {
public:
    /// Renames all that is reserved, clashes, or may capture a name that the translation uses.
    Renamer(Module& module, const Vocabulary& vocabulary);

    /// Gives back each name of the last kind that `translation` turned out not to use. Returns whether there was one.
    bool restoreHarmless(std::string_view translation);

private:
    struct Name {
        Instruction* instruction;
        NameRole role;
        std::string text;
    };

    void rename(Name& name);
    /// Renames a struct as the others of its name in `newTypeNames` were, and anything else by itself.
    void renameAlike(Name& name, std::map<std::string, std::string>& newTypeNames);
    void write(const Name& name);
    Name* nameOf(Id target);
    void separateJoinedNames(Id variable, spv::StorageClass storage);
    void addFlattenedNames(const std::string& stem, Id type, bool recurses, std::vector<std::string>& joined) const;

    Module& module_;
    const Vocabulary& vocabulary_;
    std::vector<Name> names_;
    /// Every name but those of members.
    std::set<std::string> taken_;
    /// As they were before they were renamed.
    std::vector<Name> suspects_;
};

} // namespace shaderbake::spirv
