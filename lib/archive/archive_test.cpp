#include "cache/manifest.h"
#include "harness/harness.h"
#include "runtime/shaderbake_runtime.h"
#include "testing/catch.h"

#include <random>

namespace shaderbake::testing {
namespace {

using runtime::Archive;
using runtime::ErrorCode;

Files archivedPack() {
    Files files = classicPack("Boolean Glow; Boolean Fog : true; Int Steps : 2; Float Gain; Color Tint; Texture2D Map",
                              "GLOW : Glow; FOG : Fog; STEPS : Steps; GAIN : Gain; MAP : Map", R"(
uniform vec4 m_Tint; uniform sampler2D m_Map; varying vec2 uv;
void main() {
    gl_FragColor = m_Tint * float(STEPS);
#ifdef GLOW
    gl_FragColor.r += 0.125;
#endif
#ifdef FOG
    gl_FragColor.g += 0.375;
#endif
#ifdef GAIN
    gl_FragColor.b *= GAIN;
#endif
#ifdef MAP
    gl_FragColor *= texture2D(m_Map, uv);
#endif
})");
    files["shaderbake.json"] = R"({"axes": {"Steps": [2, 3], "Gain": [null, 0.1]}})";
    return files;
}

Archive buildArchive(const TemporaryFolder& folder, Words flags = {}) {
    flags.insert(flags.begin(), {"-j1", "--archive", "a.sba"});
    const Outcome built = build(folder, flags);
    INFO(built.all());
    REQUIRE(built.status == 0);
    auto archive = Archive::open(folder / "a.sba");
    REQUIRE(archive.error.message.empty());
    return std::move(*archive);
}

runtime::Result<Archive> openBytes(const std::string& bytes) {
    return Archive::fromBytes({bytes.begin(), bytes.end()});
}

std::string fragmentOf(const Archive& archive, const std::vector<runtime::Argument>& arguments) {
    const auto found = archive.find({"M.j3md"}, arguments);
    return found ? std::string(found->shader(runtime::Stage::Fragment)->codes[0].bytes) : found.error.message;
}

} // namespace

TEST_CASE("The runtime finds every permutation's objects and reflection as the manifest gives them") {
    const TemporaryFolder folder(archivedPack());
    const Archive archive = buildArchive(folder, {"-t", "spirv,msl,glsl"});
    const BakedProgram baked = parseManifest(folder.read(".shaderbake/manifest.json"), "").programs.at(0);
    REQUIRE(baked.permutations.size() == 32);
    for (const BakedPermutation& permutation : baked.permutations) {
        std::vector<runtime::Argument> arguments;
        for (std::size_t axis = 0; axis < baked.axes.size(); ++axis)
            arguments.push_back({baked.axes[axis].name, baked.axes[axis].values[permutation.setting[axis]]});
        const auto found = archive.find({"M.j3md"}, arguments);
        REQUIRE(found);
        REQUIRE(found->shaders.size() == 2);
        for (std::size_t i = 0; i < 2; ++i) {
            const BakedStage& stage = baked.stages[permutation.stages[i]];
            const runtime::Shader& shader = found->shaders[i];
            for (const Artifact& artifact : stage.artifacts) {
                const runtime::Code* code = shader.code(static_cast<runtime::Target>(artifact.target));
                CHECK(code->bytes == folder.read(".shaderbake/" + artifact.path()));
                CHECK(code->entryPoint == artifact.entryPoint);
                CHECK(reinterpret_cast<std::uintptr_t>(code->bytes.data()) % 4 == 0);
            }
            CHECK(shader.resources.size() == stage.reflection.resources.size());
            for (const Resource& resource : stage.reflection.resources)
                CHECK(shader.resource(resource.name)->binding == resource.binding);
            for (const Uniform& uniform : stage.reflection.uniforms)
                CHECK(shader.uniform(uniform.name)->offset == uniform.offset);
            for (const StageVariable& input : stage.reflection.inputs)
                CHECK(shader.input(input.name)->location == input.location);
        }
    }
}

TEST_CASE("Values are matched by meaning, and unnamed parameters take their defaults") {
    const Archive archive = buildArchive(TemporaryFolder(archivedPack()), {"-t", "glsl"});
    const std::string usual = fragmentOf(archive, {});
    CHECK_THAT(usual, Catch::Contains("0.375") && !Catch::Contains("0.125"));
    CHECK(fragmentOf(archive, {{"Glow", 0}, {"Fog", true}, {"Steps", 2.0}, {"Gain", {}}, {"Tint", "red"}}) == usual);
    CHECK_THAT(fragmentOf(archive, {{"Glow", 1}, {"Fog", false}}),
               Catch::Contains("0.125") && !Catch::Contains("0.375"));
    CHECK_THAT(fragmentOf(archive, {{"Gain", 0.1F}}), Catch::Contains("*= 0.1"));
    CHECK(fragmentOf(archive, {{"Gain", "0.10"}}) == fragmentOf(archive, {{"Gain", 0.1}}));
    CHECK_THAT(fragmentOf(archive, {{"Map", "stone.png"}}), Catch::Contains("texture("));
}

TEST_CASE("What is not in the archive gives an error that says so") {
    const Archive archive = buildArchive(TemporaryFolder(archivedPack()), {"-t", "glsl", "-U", "Glow"});
    CHECK(fragmentOf(archive, {{"Glow", true}, {"Steps", 3}}) ==
          "M.j3md:Default was not baked with Glow=true, Steps=3; the nearest baked permutation has Glow=unset");
    CHECK(fragmentOf(archive, {{"Steps", 2.5}}) == "M.j3md:Default was not baked with Steps=2.5");
    CHECK(fragmentOf(archive, {{"Glo", true}}) == "M.j3md:Default has no parameter 'Glo'");
    CHECK(archive.find({"M.j3md", "Shadow"}).error.message ==
          "the archive has no program M.j3md:Shadow; it has M.j3md:Default");
    CHECK(archive.find({"M.j3md", "", "skinned"}).error.code == ErrorCode::NoProgram);
    CHECK(archive.find({"N.j3md"}).error.code == ErrorCode::NoProgram);
}

TEST_CASE("A damaged, foreign or newer file is refused") {
    const TemporaryFolder folder(archivedPack());
    buildArchive(folder, {"-t", "glsl", "--permutations", "default"});
    const std::string sound = folder.read("a.sba");
    CHECK(runtime::detail::crc32("123456789") == 0xCBF43926);
    CHECK(Archive::open(folder / "none.sba").error.code == ErrorCode::CannotRead);
    CHECK(Archive::open(folder.path()).error.code == ErrorCode::CannotRead);
    CHECK(Archive::open(folder / "M.j3md").error.code == ErrorCode::NotAnArchive);
    CHECK(openBytes(sound + "x").error.code == ErrorCode::Damaged);
    CHECK_THAT(openBytes(std::string(sound).replace(8, 1, "\2")).error.message,
               Catch::Contains("version 2, which is newer"));
    for (std::size_t at = 12; at < sound.size(); at += 7) {
        std::string flipped = sound;
        flipped[at] ^= 4;
        CHECK(openBytes(flipped).error.code == ErrorCode::Damaged);
        CHECK(openBytes(sound.substr(0, at)).error.message == "the data is damaged: it is truncated");
    }

    // With the checksum put right, only the checks of lengths and indices stand between the tables and a crash.
    std::mt19937 random(8);
    int refused = 0;
    for (std::size_t at = 20; at < sound.size(); at += 4) {
        std::string forged = sound;
        forged[at + random() % 2 * 3] = static_cast<char>(random());
        const std::uint32_t checksum = runtime::detail::crc32(forged.substr(16));
        for (std::size_t i = 0; i < 4; ++i)
            forged[12 + i] = static_cast<char>(checksum >> (8 * i));
        if (const auto archive = openBytes(forged))
            archive->programs.at(0).find();
        else
            refused += archive.error.message == "the data is damaged: its tables are malformed" ? 1 : 0;
    }
    CHECK(refused > 100);
}

TEST_CASE("A build with nothing to compile still writes what is missing, and touches nothing else") {
    const TemporaryFolder folder(archivedPack());
    const Words flags{"-t", "glsl", "--header", "a.h", "--depfile", "a.d"};
    buildArchive(folder, flags);
    const Files first = folder.contents();
    const auto longAgo = fs::file_time_type::clock::now() - std::chrono::hours(1);
    for (const auto& [name, content] : first)
        fs::last_write_time(folder / name, longAgo);
    buildArchive(folder, flags);
    for (const auto& [name, content] : first)
        CHECK(fs::last_write_time(folder / name) < longAgo + std::chrono::minutes(1));

    fs::remove(folder / "a.h");
    fs::remove(folder / "a.d");
    folder.write("a.sba", "damaged");
    buildArchive(folder, flags);
    CHECK(folder.contents() == first);
}

TEST_CASE("An archive has group sizes, built-in buffers, components and read-only buffers") {
    const TemporaryFolder folder(Files{
        {"shaders/composite.csh", "#version 450\nlayout(local_size_x = 8, local_size_y = 4) in;\n"
                                  "layout(binding = 0) buffer Data { uint v[]; };\n"
                                  "void main() { v[gl_LocalInvocationIndex] = gl_NumWorkGroups.x; }"},
        {"shaders/final.vsh",
         "#version 450 core\nin vec3 vaPosition; void main() { gl_Position = vec4(vaPosition, 1); }"},
        {"shaders/final.fsh", "#version 450 core\nlayout(binding = 0) readonly buffer Data { uint v[]; };\n"
                              "layout(location = 0) out vec3 c; layout(location = 0, component = 3) out float a;\n"
                              "void main() { c = vec3(v[0]); a = 1.0; }"},
        {"shaders/shaders.properties", "iris.features.required = SSBO\nbufferObject.0 = 1024\n"}});
    const Archive archive = buildArchive(folder, {"-t", "hlsl"});
    REQUIRE(archive.programs.size() == 2);
    const runtime::Shader compute = archive.programs[0].find()->shaders.at(0);
    CHECK(compute.workGroupSize == std::array{8U, 4U, 1U});
    REQUIRE(compute.builtinBuffers.size() == 1);
    CHECK(std::pair(compute.builtinBuffers[0].kind, compute.builtinBuffers[0].index) ==
          std::pair(runtime::BuiltinBuffer::Kind::NumWorkGroups, 13U));
    CHECK_FALSE(compute.resources.at(0).isReadOnly);
    const runtime::Shader fragment = archive.programs[1].find()->shaders.at(1);
    CHECK(fragment.resource("Data")->isReadOnly);
    CHECK(fragment.outputs.at(1).component == 3);
}

} // namespace shaderbake::testing
