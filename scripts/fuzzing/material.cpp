// Fuzzes blocks, loops, conditions, the graph, the preprocessor, the cover and both GLSL writers: all but the
// compilers. An input is the files named below, with a form feed after each.
#include "bake/lowering.h"
#include "base/strings.h"
#include "formats/jme/jme.h"
#include "glsl/printer.h"

using namespace shaderbake;

namespace {

void lowerEveryStage(Program& program, glsl::Version version) {
    Diagnostics diagnostics;
    const BakeOptions options{
        .targets = {Target::Spirv, Target::Glsl}, .glslVersion = version, .clipSpace = glsl::ClipSpace::FromOpenGl};
    const Selection selection = selectPermutations(program, {PermutationMode::Cover, 3}, diagnostics);
    const PreparedProgram prepared(program, diagnostics);
    std::array tracks{Track(selection, prepared, options, true), Track(selection, prepared, options, false)};
    findVariants(tracks, 1);
    linkTracks(tracks);
    for (const Track& track : tracks) {
        for (const LinkedStage& stage : track.linked) {
            LoweredStage(track, stage, options, diagnostics).job(options);
            reflect(track, stage, nullptr);
        }
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::vector<std::string> names{"M.j3md", "N.j3sn", "v.vert", "f.frag", "l.glsllib", "m.j3m"};
    const std::vector<std::string_view> parts = split({reinterpret_cast<const char*>(data), size}, '\f');
    std::map<std::string, std::string> files;
    for (std::size_t i = 0; i < std::min(names.size(), parts.size()); ++i)
        files[names[i]] = parts[i];

    const auto root = openMemory("", std::move(files));
    Pack pack({root.get()});
    Diagnostics diagnostics;
    jme::frontEnd().load(pack, names, {.thorough = true, .engineCompatible = size % 2 == 0, .wantsDiagrams = true},
                         diagnostics);
    constexpr std::array<glsl::Version, 3> versions{{{110}, {100, true}, {330}}};
    for (Program& program : pack.programs)
        lowerEveryStage(program, versions[size % versions.size()]);
    return 0;
}
