// jMonkeyEngine's material definitions (.j3md), node definitions (.j3sn) and materials (.j3m),
// and our own domains (.j3dom), middlewares (.j3mw) and packed layouts (.j3pack) in the same syntax.
#pragma once

#include "formats/jme/parts.h"
#include "frontend/front_end.h"

namespace shaderbake::jme {

FrontEnd frontEnd();

/// What there is to build materials from, without its code and nodes.
struct Catalogue {
    std::vector<graph::Definition> definitions;
    std::vector<Part> parts;
    std::vector<PackedLayout> layouts;
};

/// Of those `files` that are .j3sn, .j3dom, .j3mw or .j3pack.
Catalogue catalogueOf(Assets& assets, std::span<const std::string> files, Diagnostics& diagnostics);

/// The definitions in these files, without their code.
std::vector<graph::Definition> describeNodes(Assets& assets, std::span<const std::string> files,
                                             Diagnostics& diagnostics);

/// What `#import "path"` pastes into a shader. Empty after reporting why not.
std::string textOfImport(Assets& assets, const std::string& path, Diagnostics& diagnostics);

} // namespace shaderbake::jme
