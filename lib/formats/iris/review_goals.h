#pragma once

#include "formats/iris/directives.h"
#include "formats/iris/properties.h"
#include "permute/branches.h"

namespace shaderbake::iris {

/// Whether the author has used a name that Iris keeps for itself.
bool isReserved(const glsl::Token& token, const MappedText& source);

/// The conditions under which a program binds, draws or allocates something else: what a Review has to cover.
std::set<Formula> findReviewGoals(const ProgramScripts& scripts, std::span<const Directives> directives,
                                  const Properties& properties, Space& space);

} // namespace shaderbake::iris
