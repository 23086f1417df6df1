#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::iris::codes {

inline constexpr Code include{"iris-include", Severity::Error, "An #include makes Iris reject the pack."};
inline constexpr Code source{"iris-source", Severity::Error, "A stage has no #version, or uses a name Iris reserves."};
inline constexpr Code droppedLine{"iris-dropped-line", Severity::Warning,
                                  "A line starts with # but is no directive to Iris, which drops it."};
inline constexpr Code encoding{"iris-encoding", Severity::Note, "A file is saved in a form that Iris may not read."};
inline constexpr Code neverRuns{"iris-never-runs", Severity::Warning, "Iris does not load a program's file."};
inline constexpr Code option{"iris-option", Severity::Warning, "An option is unknown, or has two defaults."};
inline constexpr Code profile{"iris-profile", Severity::Error, "A profile includes itself, or one that is missing."};
inline constexpr Code property{"iris-property", Severity::Error, "Iris refuses a line of shaders.properties."};
inline constexpr Code ignoredProperty{"iris-ignored-property", Severity::Warning,
                                      "A line of shaders.properties does not do what it says."};
inline constexpr Code directive{"iris-directive", Severity::Error, "A list of render targets is malformed."};
inline constexpr Code doubtfulDirective{
    "iris-doubtful-directive", Severity::Warning,
    "A directive is cancelled, ignored, or not understood by every version of Iris."};
inline constexpr Code renderTargets{"iris-render-targets", Severity::Warning,
                                    "A render target is not written, or an output has no target."};
inline constexpr Code format{"iris-format", Severity::Warning,
                             "An output, sampler or image does not fit the format of its buffer."};
inline constexpr Code unbound{"iris-unbound", Severity::Warning,
                              "A stage uses a sampler, image or storage buffer that Iris binds nothing to."};
inline constexpr Code bufferSize{"iris-buffer-size", Severity::Warning,
                                 "A storage buffer is smaller than the block that is laid over it."};
inline constexpr Code sharedMemory{"iris-shared-memory", Severity::Warning,
                                   "A compute stage needs more shared memory than every GPU has."};
inline constexpr Code unwritten{"iris-unwritten-buffer", Severity::Warning, "A buffer is read, but nothing writes it."};
inline constexpr Code race{"iris-race", Severity::Warning,
                           "Compute programs that may overlap share something that one of them writes."};

inline constexpr std::array all{
    &include,         &source,       &neverRuns,         &option,        &profile,     &property,
    &ignoredProperty, &directive,    &doubtfulDirective, &renderTargets, &format,      &unbound,
    &bufferSize,      &sharedMemory, &unwritten,         &race,          &droppedLine, &encoding};

} // namespace shaderbake::iris::codes
