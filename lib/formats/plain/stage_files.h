// Which stage files there are, and which of them belong together.
#pragma once

#include "frontend/front_end.h"

namespace shaderbake::plain {

struct StageFile {
    std::string path;
    /// Where shaderbake.json names it, if it does.
    Span reference{};
};

struct ProgramFiles {
    std::string name, technique;
    std::map<Stage, StageFile> stages;
};

/// For "a.frag" and "a.frag.glsl", in any letter case.
std::optional<Stage> stageOfFile(std::string_view path);

/// Whether it is a copy that a build or a golden test has made.
bool isGenerated(const AssetRoot& tree, std::string_view path);

/// The programs that hold any of these stage files: each with the other files of its stem that exist.
std::vector<ProgramFiles> groupByStem(std::span<const std::string> files, const AssetRoot& root);

/// The programs of "shaders" in shaderbake.json.
std::vector<ProgramFiles> listedPrograms(const Json& list, const AssetRoot& root, Diagnostics& diagnostics);

} // namespace shaderbake::plain
