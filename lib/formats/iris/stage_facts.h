// What one stage really reads and writes: only what main can reach counts, not what is declared.
#pragma once

#include "glsl/unit.h"

namespace shaderbake::iris {

struct Access {
    bool reads = false, writes = false;
    /// Every access is an atomic operation.
    bool isAtomic = true;

    void add(Access other);
    bool any() const { return reads || writes; }
};

/// A sampler, an image, or one member of a storage block.
struct ResourceUse {
    glsl::Variable variable{};
    std::string member{};
    Access access{};
    /// An image's format qualifier.
    std::string format{};
    /// A block's size.
    std::uint64_t bytes = 0;
};

struct StageFacts {
    std::vector<ResourceUse> uses{};
    std::vector<glsl::Variable> outputs{};
    std::uint64_t sharedBytes = 0;
    /// The largest shared variable.
    Span sharedAt{};
};

/// Faults in the GLSL are left for the compiler to report.
StageFacts findStageFacts(glsl::Preprocessed preprocessed, const MappedText& source, glsl::Stage stage);

} // namespace shaderbake::iris
