#include "project/class_path.h"

#include <algorithm>

namespace shaderbake {
namespace {

struct PackProgram {
    const Pack* pack;
    Program* program;
};

bool shareClassPath(const Pack& a, const Pack& b) {
    const auto sees = [](const Pack& pack, const Pack& other) {
        return std::ranges::count(pack.assets.roots(), other.assets.roots().front()) > 0;
    };
    return &a != &b && a.project == b.project && (sees(a, b) || sees(b, a));
}

/// A module can hide another's definition, or one of its imports, with a file of the same path.
bool isSameCode(const Program& a, const Program& b) {
    const auto fileOf = [](const Program& program) { return program.where.file ? program.where.file->display() : ""; };
    const auto textOf = [](const StageSource& stage) { return stage.text.text(); };
    return fileOf(a) == fileOf(b) && std::ranges::equal(a.stages, b.stages, {}, textOf, textOf);
}

} // namespace

void mergeSharedPrograms(std::span<Pack* const> packs) {
    std::map<std::string, std::vector<PackProgram>> kept;
    std::set<const Program*> merged;
    for (const bool takesBorrowed : {false, true}) {
        for (Pack* pack : packs) {
            for (Program& program : pack->programs) {
                if ((program.selection.demand == SelectionPolicy::Demand::Presets) != takesBorrowed)
                    continue;
                std::vector<PackProgram>& namesakes = kept[program.name()];
                const auto first = std::ranges::find_if(namesakes, [&](const PackProgram& other) {
                    return shareClassPath(*pack, *other.pack) && isSameCode(program, *other.program);
                });
                if (first == namesakes.end()) {
                    namesakes.push_back({pack, &program});
                    continue;
                }
                std::ranges::move(program.presets, std::back_inserter(first->program->presets));
                std::ranges::move(program.faultsIfChosen, std::back_inserter(first->program->faultsIfChosen));
                merged.insert(&program);
            }
        }
    }
    for (Pack* pack : packs)
        std::erase_if(pack->programs, [&](const Program& program) { return merged.contains(&program); });
}

} // namespace shaderbake
