// The installed interface, as a program that embeds shaderbake uses it.
#include "testing/catch.h"
#include "testing/support.h"

#include <shaderbake/shaderbake.h>

#include <atomic>
#include <thread>

namespace shaderbake::api {
namespace {

using testing::Files;
using testing::TemporaryFolder;

const std::string red = "void main() { gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0); }\n";

/// Three switches that each change the fragment stage: 8 permutations, and 9 distinct stages.
Files switchedPack() {
    return {{"M.j3md", "MaterialDef M { MaterialParameters { Boolean A; Boolean B; Boolean C }\n"
                       "Technique { VertexShader GLSL100 : m.vert; FragmentShader GLSL100 : m.frag\n"
                       "Defines { A : A; B : B; C : C } } }\n"},
            {"m.vert", "attribute vec3 inPosition;\nvoid main() { gl_Position = vec4(inPosition, 1.0); }\n"},
            {"m.frag", "void main() {\n    vec4 color = vec4(0.0);\n"
                       "#ifdef A\n    color.r = 0.25;\n#endif\n#ifdef B\n    color.g = 0.5;\n#endif\n"
                       "#ifdef C\n    color.b = 0.75;\n#endif\n    gl_FragColor = color;\n}\n"}};
}

BuildRequest inMemory(const Files& files, std::vector<Option> options = {}) {
    BuildRequest request{{.files = {files.begin(), files.end()}, .options = std::move(options)}};
    request.inMemory = true;
    return request;
}

BuildRequest onDisk(const TemporaryFolder& folder) {
    return {{.paths = {folder.path().string()}, .options = {{"output", folder / ".out"}}}};
}

/// Runs each job on the calling thread, last first, unless it is told to lose them.
struct BackwardsExecutor final : Executor {
    explicit BackwardsExecutor(JobOutcome::Status status) : status(status) {}
    void run(const JobBatch& batch, const Receiver& receive) override {
        for (std::size_t job = batch.jobs.size(); job-- > 0;)
            receive(job, {status, status == JobOutcome::Status::Done ? runJob(batch.jobs[job]) : "lost"});
    }
    JobOutcome::Status status;
};

TEST_CASE("a build in memory gives the bytes of a build on disk") {
    const BuildResult memory = Baker().build(inMemory(switchedPack(), {{"targets", "spirv"}, {"-t", "hlsl"}}));
    REQUIRE(memory.succeeded());
    CHECK(memory.statistics.permutations == 8);
    CHECK(memory.objects.size() == 18);

    const TemporaryFolder folder(switchedPack());
    BuildRequest request = onDisk(folder);
    request.options.push_back({"--target", "spirv,hlsl"});
    request.shipping.archive = folder / ".out/all.sba";
    REQUIRE(Baker().build(request).succeeded());
    CHECK(memory.manifest == folder.read(".out/manifest.json"));
    CHECK(memory.archive == folder.read(".out/all.sba"));
    for (const auto& [path, content] : memory.objects)
        CHECK(content == folder.read(".out/" + path));
}

TEST_CASE("after an edit, a Baker compiles only what changed") {
    Baker baker;
    BuildRequest request = inMemory(switchedPack());
    const BuildResult first = baker.build(request);
    CHECK(first.statistics.compiled == 9);
    CHECK(baker.build(request).statistics.compiled == 0);

    std::string& fragment = request.files["m.frag"];
    fragment.replace(fragment.find("0.25"), 4, "0.125");
    const BuildResult edited = baker.build(request);
    CHECK(edited.statistics.compiled == 4);
    CHECK(edited.archive != first.archive);
    CHECK(edited.archive == Baker().build(request).archive);
}

TEST_CASE("every executor gives the same archive") {
    const BuildRequest request = inMemory(switchedPack(), {{"targets", "spirv,msl,hlsl,glsl"}, {"jobs", "4"}});
    const std::string expected = Baker(threadExecutor()).build(request).archive;
    REQUIRE(!expected.empty());
    CHECK(Baker(processExecutor(testing::programPath().string())).build(request).archive == expected);
    CHECK(Baker(std::make_unique<BackwardsExecutor>(JobOutcome::Status::Done)).build(request).archive == expected);
#ifndef _WIN32
    CHECK(Baker(forkingExecutor()).build(request).archive == expected);
#endif
}

TEST_CASE("two Bakers work at once") {
    const BuildRequest request = inMemory(switchedPack(), {{"targets", "spirv,hlsl"}});
    std::string other;
    std::thread thread([&] { other = Baker().build(request).archive; });
    const std::string own = Baker().build(request).archive;
    thread.join();
    CHECK(!own.empty());
    CHECK(own == other);
}

TEST_CASE("a job that an executor loses is an error, and a worker that cannot start is a failure") {
    const BuildRequest request = inMemory(switchedPack());
    const BuildResult lost = Baker(std::make_unique<BackwardsExecutor>(JobOutcome::Status::Crashed)).build(request);
    CHECK(lost.status == Status::InputErrors);
    CHECK(lost.archive.empty());
    CHECK(formatDiagnostics(lost.diagnostics).find("(lost)") != std::string::npos);

    const BuildResult failed = Baker(processExecutor("no-such-shaderbake")).build(request);
    CHECK(failed.status == Status::Failure);
    CHECK(failed.error.find("no-such-shaderbake") != std::string::npos);
    CHECK(!failed.hasVerdict);
}

TEST_CASE("a fault in memory is placed at its line, with its setting") {
    Files files = switchedPack();
    files["m.frag"] = "void main() {\n#ifdef B\n    gl_FragColor = missing;\n#endif\n}\n";
    const Result result = Baker().check({{.files = {files.begin(), files.end()}}});
    CHECK(result.status == Status::InputErrors);
    REQUIRE(result.diagnostics.size() == 1);
    const Diagnostic& fault = result.diagnostics[0];
    CHECK(fault.location.assetPath == "m.frag");
    CHECK(fault.location.line == 3);
    CHECK(fault.location.column == 20);
    CHECK(fault.setting.find('B') != std::string::npos);
    CHECK(fault.reproduce.empty());
    CHECK(formatDiagnostics(result.diagnostics, MessageFormat::Gcc).starts_with("m.frag:3:20: error"));
}

TEST_CASE("unsaved text is read in place of its file") {
    const TemporaryFolder folder(switchedPack());
    EmitRequest request{{.paths = {folder / "M.j3md"}, .options = {{"-D", "A"}}}, "glsl"};
    CHECK(Baker().emit(request).output.find("0.25") != std::string::npos);
    request.unsavedFiles[folder / "m.frag"] = red;
    const EmitResult unsaved = Baker().emit(request);
    CHECK(unsaved.output.find("vec4(1.0, 0.0, 0.0, 1.0)") != std::string::npos);
    CHECK(folder.read("m.frag") == switchedPack().at("m.frag"));
}

TEST_CASE("a wrong request is a status with a reason") {
    const auto errorOf = [](const BuildRequest& request) {
        const BuildResult result = Baker().build(request);
        CHECK(result.status == Status::WrongUsage);
        return result.error;
    };
    CHECK(errorOf(inMemory(switchedPack(), {{"tragets", "msl"}})).find("'targets'") != std::string::npos);
    CHECK(errorOf(inMemory(switchedPack(), {{"optimize", "9"}})) == "optimize: '9' is not one of 0, 1, s");
    CHECK(errorOf(inMemory(switchedPack(), {{"strip", "yes"}})) == "strip: 'yes' is not one of true, false");
    CHECK(errorOf(inMemory({{"../M.j3md", ""}})) == "'../M.j3md' is not a path within a pack");
    BuildRequest shipped = inMemory(switchedPack());
    shipped.shipping.archive = "all.sba";
    CHECK(errorOf(shipped).find("writes nothing") != std::string::npos);
}

TEST_CASE("progress counts up to the total") {
    std::vector<std::size_t> counts;
    const Observer observer{.progress = [&](std::size_t done, std::size_t total) {
        CHECK(total == 9);
        counts.push_back(done);
    }};
    REQUIRE(Baker().build(inMemory(switchedPack()), observer).succeeded());
    CHECK(counts == std::vector<std::size_t>{1, 2, 3, 4, 5, 6, 7, 8, 9});
}

TEST_CASE("a cancelled build writes no manifest, and keeps what it compiled") {
    const bool usesProcesses = GENERATE(false, true);
    Baker baker(usesProcesses ? processExecutor(testing::programPath().string()) : threadExecutor());
    const TemporaryFolder folder(switchedPack());
    std::atomic<std::size_t> compiled = 0;
    const Observer observer{.progress = [&](std::size_t done, std::size_t) { compiled = done; },
                            .isCancelled = [&] { return compiled >= 3; }};
    const BuildResult cancelled = baker.build(onDisk(folder), observer);
    CHECK(cancelled.status == Status::Cancelled);
    CHECK(!cancelled.hasVerdict);
    CHECK(!fs::exists(folder / ".out/manifest.json"));

    const BuildResult resumed = baker.build(onDisk(folder));
    CHECK(resumed.succeeded());
    CHECK(resumed.statistics.compiled == 6);
}

TEST_CASE("watching builds after an edit, until it is cancelled") {
    const TemporaryFolder folder(switchedPack());
    std::vector<std::size_t> stageCounts;
    std::atomic<bool> isDone = false;
    const auto onBuild = [&](const BuildResult& result) {
        stageCounts.push_back(result.statistics.stages);
        if (stageCounts.size() == 1)
            writeFileIfChanged(folder / "m.frag", red);
        isDone = stageCounts.size() == 2;
    };
    const Result end = Baker().watch(onDisk(folder), onBuild, {.isCancelled = [&] { return isDone.load(); }});
    CHECK(end.status == Status::Cancelled);
    CHECK(stageCounts == std::vector<std::size_t>{9, 2});
}

} // namespace
} // namespace shaderbake::api
