#pragma once

#include "base/diagnostic.h"

#include <array>

namespace shaderbake::codes {

inline constexpr Code glslError{"glsl", Severity::Error, "The GLSL does not compile."};
inline constexpr Code invalidSpirv{"invalid-spirv", Severity::Error,
                                   "A stage compiles to SPIR-V that Vulkan does not allow."};
inline constexpr Code untranslatable{"untranslatable", Severity::Error,
                                     "A stage uses something that a target language lacks."};
inline constexpr Code missingStage{"stage-not-in-target", Severity::Error, "A target has no such kind of stage."};
inline constexpr Code compilerCrash{"compiler-crash", Severity::Error,
                                    "The compiler died, or ran past its time or memory."};
inline constexpr Code unfedVarying{"unfed-varying", Severity::Error,
                                   "A stage reads an input that the stage before does not declare."};
inline constexpr Code unwrittenVarying{"unwritten-varying", Severity::Warning,
                                       "A stage reads an input that the stage before never writes."};
inline constexpr Code unfedUniform{"unfed-uniform", Severity::Warning,
                                   "A stage reads a uniform that the engine does not set, or sets as another type."};
inline constexpr Code unknownUniform{
    "unknown-uniform", Severity::Warning,
    "A stage reads a uniform that nothing feeds, and whose name is near one that is fed."};
inline constexpr Code unknownAttribute{"unknown-attribute", Severity::Warning,
                                       "A stage reads an attribute whose name is near one of the engine's."};
inline constexpr Code samplerKind{"sampler-kind", Severity::Warning,
                                  "A sampler or image is of another kind than the parameter that feeds it."};
inline constexpr Code unwrittenPosition{"unwritten-position", Severity::Warning,
                                        "A vertex stage feeds the rasteriser, but never writes gl_Position."};
inline constexpr Code stageMismatch{"stage-mismatch", Severity::Error,
                                    "Two stages give a varying or a uniform different types."};
inline constexpr Code targetLimit{"target-limit", Severity::Error,
                                  "A stage needs more of something than a target has."};
inline constexpr Code portability{"portability", Severity::Warning,
                                  "A stage needs more of something than every device has."};
inline constexpr Code lossyTranslation{"lossy-translation", Severity::Warning,
                                       "A stage bakes, but loses some of its meaning in one target."};

inline constexpr Code stagesDisagree{
    "stages-disagree", Severity::Warning,
    "Two stages of Vulkan GLSL that share a name do not agree on a location or a binding."};
inline constexpr Code bindingModel{"binding-model", Severity::Error,
                                   "A resource does not fit the chosen bindings, or a uniform its shared block."};
inline constexpr Code movedBinding{"moved-binding", Severity::Warning,
                                   "A resource cannot keep the binding that it declares."};
inline constexpr Code toolRefuses{"tool-refuses", Severity::Error, "fxc, dxc or naga fails on a stage."};

inline constexpr std::array ofBake{&stagesDisagree, &bindingModel,     &movedBinding,     &toolRefuses,
                                   &glslError,      &invalidSpirv,     &untranslatable,   &missingStage,
                                   &compilerCrash,  &unfedVarying,     &unwrittenVarying, &stageMismatch,
                                   &targetLimit,    &portability,      &unfedUniform,     &lossyTranslation,
                                   &unknownUniform, &unknownAttribute, &samplerKind,      &unwrittenPosition};

} // namespace shaderbake::codes
