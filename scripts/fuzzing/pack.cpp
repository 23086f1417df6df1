// Fuzzes a pack of any format through all but the compilers: the front end, the graph, the preprocessor, the cover
// and both GLSL writers. An input is files with form feeds between them, each with its name as its first line.
#include "bake/lowering.h"
#include "base/strings.h"
#include "project/discovery.h"
#include "project/front_ends.h"

using namespace shaderbake;

namespace {

std::unique_ptr<AssetRoot> unpack(std::string_view input) {
    std::map<std::string, std::string> files;
    for (const std::string_view part : split(input, '\f')) {
        const std::string_view name = part.substr(0, part.find('\n'));
        // As a folder or an archive gives them.
        if (!name.empty() && normalizeAssetPath(name) == name)
            files[std::string(name)] = part.substr(std::min(part.size(), name.size() + 1));
    }
    return openMemory("", std::move(files));
}

void lowerEveryStage(const Program& program, glsl::Version version) {
    Diagnostics diagnostics;
    BakeOptions options{.targets = {Target::Spirv, Target::Glsl}, .clipSpace = glsl::ClipSpace::FromOpenGl};
    options.compile.versions.glsl = version;
    if (program.stages.empty())
        return;
    const Selection selection = selectPermutations(program, {PermutationMode::Cover, 3}, diagnostics);
    const PreparedProgram prepared(program, diagnostics);
    std::array compilations{Compilation(selection, prepared, options, true),
                            Compilation(selection, prepared, options, false)};
    findVariants(compilations, options);
    linkPermutations(compilations, options);
    for (const Compilation& compilation : compilations) {
        for (const LinkedStage& stage : compilation.linked) {
            LoweredStage(compilation, stage, options, diagnostics).job(options);
            reflect(compilation, stage, nullptr);
        }
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto tree = unpack({reinterpret_cast<const char*>(data), size});
    const std::vector<FrontEnd> formats = frontEnds();
    const LoadOptions options{.thorough = true, .engine = size % 2 == 0 ? "jme" : "", .wantsDiagrams = true};
    constexpr std::array<glsl::Version, 3> versions{{{110}, {100, true}, {330}}};
    for (const FoundPack& found : discoverAll(*tree, formats)) {
        const auto root = openSubfolder(*tree, found.root);
        Pack pack({found.root.empty() ? tree.get() : root.get()});
        Diagnostics diagnostics;
        for (std::size_t format = 0; format < formats.size(); ++format)
            if (!found.files[format].empty())
                formats[format].load(pack, found.files[format], options, diagnostics);
        for (Program& program : pack.programs)
            lowerEveryStage(program, versions[size % versions.size()]);
    }
    return 0;
}
