// Which files of a pack are programs, and in which dimension.
#pragma once

#include "formats/iris/passes.h"
#include "formats/iris/shader_files.h"

namespace shaderbake::iris {

/// The files of one program.
struct Entry {
    /// "world0/", or nothing for the shaders folder itself.
    std::string folder{};
    EntryName name{};
    std::map<glsl::Stage, const ShaderFile*> stages{};

    /// "world0/composite" for a draw, "world0/composite.csh" for a compute program.
    std::string programName() const { return folder + name.stem() + (name.isDraw ? "" : ".csh"); }
};

/// Those that Iris would run, by folder and then in running order. Loads their files.
std::vector<Entry> findEntries(Assets& assets, const std::string& base, ShaderFiles& files, Diagnostics& diagnostics);

} // namespace shaderbake::iris
