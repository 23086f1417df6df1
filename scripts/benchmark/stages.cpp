// For scripts/bench: bench_stages PACK FOLDER
//
// Writes each distinct stage of a pack into FOLDER as Vulkan GLSL, so that other tools can be given the same shaders,
// and lists in FOLDER/all the file of every stage of every permutation. Then it compiles the distinct stages
// with nothing around the library calls, on all cores, and prints the seconds that took.
#include "bake/lowering.h"
#include "base/files.h"
#include "base/parallel.h"
#include "compile/compile.h"
#include "glsl/printer.h"
#include "project/workspace.h"

#include <fmt/format.h>

#include <chrono>

using namespace shaderbake;

namespace {

void writeStages(const Program& program, const BakeOptions& options, const fs::path& folder,
                 std::map<std::string, CompileJob>& jobs, std::string& listing) {
    Diagnostics diagnostics;
    const Selection selection = selectPermutations(program, {PermutationMode::All}, diagnostics);
    const PreparedProgram prepared(program, diagnostics);
    Compilation compilation(selection, prepared, options, true);
    findVariants({&compilation, 1}, options);
    linkPermutations({&compilation, 1}, options);

    std::vector<std::string> names;
    for (const LinkedStage& stage : compilation.linked) {
        const LoweredStage lowered(compilation, stage, options, diagnostics);
        CompileJob job = lowered.job(options);
        names.push_back(Hash::of(job.source).hex() + (job.stage == Stage::Vertex ? ".vert" : ".frag"));
        writeFileAtomically(folder / names.back(), glsl::printForPeople(lowered.output));
        jobs[names.back()] = std::move(job);
    }
    for (const std::vector<std::uint32_t>& ofStage : compilation.linkedOf)
        for (const std::uint32_t linked : ofStage)
            listing += names.at(linked) + "\n";
}

double secondsToCompile(const std::vector<CompileJob>& jobs, unsigned threads) {
    const auto start = std::chrono::steady_clock::now();
    warmUpCompiler(jobs.at(0));
    parallelFor(jobs.size(), threads, [&](std::size_t i) {
        if (!compile(jobs[i]).faults.empty())
            throw std::runtime_error("a stage does not compile");
    });
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

} // namespace

int main(int count, char** words) try {
    const std::vector<std::string> arguments(words + 1, words + count);
    const fs::path folder = arguments.at(1);
    Diagnostics diagnostics;
    Workspace workspace({{arguments.at(0)}}, diagnostics);
    workspace.load({}, {}, diagnostics);

    const BakeOptions options{.targets = {Target::Spirv, Target::Msl, Target::Hlsl}, .jobs = availableCores()};
    std::map<std::string, CompileJob> byName;
    std::string listing;
    for (const Program* program : workspace.programs())
        writeStages(*program, options, folder, byName, listing);
    writeFileAtomically(folder / "all", listing);

    std::vector<CompileJob> jobs;
    jobs.reserve(byName.size());
    for (auto& entry : byName)
        jobs.push_back(std::move(entry.second));
    fmt::print("{}\n", secondsToCompile(jobs, options.jobs));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "bench_stages: %s\n", error.what());
    return 1;
}
