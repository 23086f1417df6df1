#pragma once

#include "golden/folder.h"
#include "golden/outcome.h"
#include "golden/snapshot.h"

namespace shaderbake::golden {

enum class TextMatch {
    Exact,
    /// New reflection keys, the findings of newer checks and the numbering of SPIR-V ids make no difference.
    Equivalent,
};

/// Nothing if the golden is as good as `file`. A picture that differs leaves NAME.actual.png and NAME.diff.png.
std::optional<Mismatch> compareFile(const Folder& folder, const Snapshot::File& file, const Rules& rules,
                                    TextMatch match);

/// Removes what compareFile left beside a picture.
void removeEvidence(const Folder& folder, const std::string& file);

/// A sentence on the tools and one on the options, where they are not those that made the goldens.
std::vector<std::string> compareOrigins(const Index& recorded, const Index& current);

} // namespace shaderbake::golden
