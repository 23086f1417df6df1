#pragma once

#include <string_view>

namespace shaderbake::jme {

/// Whether the text of a .j3md or the like has a `${name}` for Gradle, Velocity or an editor's wizard to fill in.
/// Comments and Documentation blocks do not count, as they load whatever they hold.
bool isTemplate(std::string_view text);

} // namespace shaderbake::jme
