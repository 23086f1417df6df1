#pragma once

#include "base/mapped_text.h"
#include "glsl/language.h"

namespace shaderbake::glsl {

/// A vertex or fragment stage, its directives and comments still in place, in the words of `version`: storage
/// qualifiers, texture lookups and fragment outputs. It is for people who read or ship the source.
/// What depends on the preprocessor stays as it is; analyze and writeVersion see to that for each permutation.
MappedText respell(const MappedText& text, Stage stage, Version version);

} // namespace shaderbake::glsl
