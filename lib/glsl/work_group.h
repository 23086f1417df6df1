#pragma once

#include "glsl/file_scope.h"
#include "glsl/unit.h"

namespace shaderbake::glsl {

/// Fills in a unit's work group from the items at file scope: its size, and its shared variables.
class WorkGroupReader {
public:
    WorkGroupReader(Unit& unit, FileScope& scope, const MappedText& source)
        : unit_(unit), scope_(scope), source_(source) {}

    /// `syntax` is what FileScope::read made of the item.
    void read(Tokens item, const std::optional<DeclarationSyntax>& syntax);

private:
    void readSize(Tokens item);
    void readShared(const DeclarationSyntax& syntax);

    Unit& unit_;
    FileScope& scope_;
    const MappedText& source_;
    std::uint64_t largestShared_ = 0;
};

} // namespace shaderbake::glsl
