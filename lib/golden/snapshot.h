// What a program gives today, as the files that its goldens should be.
#pragma once

#include "golden/rules.h"
#include "golden/suite.h"

namespace shaderbake::golden {

struct Snapshot {
    struct File {
        std::string name, content;
    };

    /// The program's, or empty for what concerns the whole pack.
    std::string name{};
    /// What its files' names start with.
    std::string prefix{};
    /// Causes before their effects: diagnostics, source, then each permutation.
    std::vector<File> files{};
    std::vector<Diagnostic> findings{};
    /// Why it has no pictures, though they were wanted.
    std::string undrawable{};
};

/// What loading reported.
Snapshot snapshotOfPack(const LoadedSuite& suite);

/// With no `device`, there are no pictures.
Snapshot snapshotOfProgram(const LoadedSuite& suite, LoadedSuite::Entry entry, const std::string& folder,
                           const Rules& rules, render::Device* device);

} // namespace shaderbake::golden
