// The C header against the C++ one. install.sh compiles it as C.
#include "harness/harness.h"
#include "runtime/shaderbake_runtime.h"
#include "testing/catch.h"

#define SHADERBAKE_RUNTIME_IMPLEMENTATION
#include "runtime/shaderbake_runtime_c.h"

#include <random>

namespace shaderbake::testing {
namespace {

std::string archiveWithEverything() {
    Files files =
        classicPack("Boolean Glow; Float Gain : 0.5; Color Tint : 1 0.5 0.25 1", "GLOW : Glow; GAIN : Gain", R"(
uniform vec4 m_Tint; uniform vec2 m_Bias = vec2(-2.5, 1e-3);
void main() {
    gl_FragColor = m_Tint * GAIN + m_Bias.xyxy;
#ifdef GLOW
    gl_FragColor.r = 1.0;
#endif
})");
    files["a.comp"] = R"(#version 450
layout(local_size_x = 8, local_size_y = 2) in;
layout(constant_id = 4) const float gain = -0.75;
layout(set = 1, binding = 2) buffer Data { layout(row_major) mat3 turn; float values[]; };
layout(push_constant) uniform Step { uint index; };
void main() { values[index] = gain * turn[1].x * float(values.length()); })";
    files["shaderbake.json"] = R"({"shaders": ["a.comp"], "axes": {"Gain": [0.1, 2]}})";
    const TemporaryFolder folder(files);
    const Outcome built = build(folder, {"-t", "spirv,msl", "--bindings", "sdl3", "--archive", "a.sba"});
    INFO(built.all());
    REQUIRE(built.status == 0);
    return folder.read("a.sba");
}

struct OpenInC {
    explicit OpenInC(const std::string& bytes) : status(shaderbake_from_bytes(&archive, bytes.data(), bytes.size())) {}
    ~OpenInC() { shaderbake_close(&archive); }
    OpenInC(const OpenInC&) = delete;
    OpenInC& operator=(const OpenInC&) = delete;

    shaderbake_archive archive{};
    shaderbake_status status;
};

template <typename List>
auto itemsOf(const List& list) {
    return std::vector(list.items, list.items + list.count);
}

} // namespace

TEST_CASE("The C header finds the code that the C++ header does") {
    const std::string bytes = archiveWithEverything();
    const OpenInC opened(bytes);
    const auto expected = runtime::Archive::fromBytes({bytes.begin(), bytes.end()});
    const shaderbake_program* program = shaderbake_find_program(&opened.archive, "M.j3md", nullptr, nullptr);
    shaderbake_permutation found;
    for (const char* glow : {"true", "0", ""}) {
        for (const char* gain : {"0.10", "2", "5e-1"}) {
            const std::array<shaderbake_argument, 3> arguments{{{"Glow", glow}, {"Gain", gain}, {"Tint", "red"}}};
            REQUIRE(shaderbake_find(program, arguments.data(), arguments.size(), &found) == SHADERBAKE_OK);
            const shaderbake_code* code = shaderbake_find_code(found.stages[SHADERBAKE_FRAGMENT], SHADERBAKE_SPIRV);
            CHECK(std::string_view(code->bytes, code->size) ==
                  expected->find({"M.j3md"}, {{"Glow", glow}, {"Gain", gain}})->shaders.at(1).codes.at(0).bytes);
        }
    }
    CHECK(itemsOf(shaderbake_find_uniform(found.stages[SHADERBAKE_FRAGMENT], "m_Bias")->initial_value) ==
          std::vector{-2.5, 0.001});
    CHECK(itemsOf(program->parameters.items[2].default_numbers) == std::vector{1.0, 0.5, 0.25, 1.0});

    const shaderbake_argument unbaked{"Gain", "3"}, unknown{"Glo", "true"};
    CHECK(shaderbake_find(program, &unbaked, 1, &found) == SHADERBAKE_NOT_BAKED);
    CHECK(shaderbake_find(program, &unknown, 1, &found) == SHADERBAKE_NO_PARAMETER);
    CHECK(shaderbake_find_program(&opened.archive, "M.j3md", "Shadow", nullptr) == nullptr);
}

TEST_CASE("Both headers give blocks, constants and SDL's counts") {
    const std::string bytes = archiveWithEverything();
    const OpenInC opened(bytes);
    shaderbake_permutation found;
    REQUIRE(shaderbake_find(shaderbake_find_program(&opened.archive, "a", "", ""), nullptr, 0, &found) ==
            SHADERBAKE_OK);
    const shaderbake_shader* inC = found.stages[SHADERBAKE_COMPUTE];
    const auto archive = runtime::Archive::fromBytes({bytes.begin(), bytes.end()});
    const runtime::Shader inCpp = archive->find({"a"})->shaders.at(0);

    const shaderbake_resource* data = shaderbake_find_resource(inC, "Data");
    CHECK(std::tuple(data->set, data->binding, data->size, data->members.count) == std::tuple(1, 0, 48, 2));
    CHECK(data->members.items[0].is_row_major == 1);
    CHECK(std::pair(data->members.items[1].offset, data->members.items[1].is_unbounded) == std::pair(48U, 1U));
    CHECK(inCpp.resource("Data")->set == 1);
    CHECK(inCpp.resource("Data")->members.at(1).arrayStride == 4);
    CHECK(inC->constants.items[0].default_value == -0.75);
    CHECK(inCpp.specializationConstants.at(0).defaultValue == -0.75);
    CHECK(shaderbake_find_sdl_count(inC, "num_readwrite_storage_buffers") == 1);
    CHECK(inCpp.sdlCount("num_uniform_buffers") == 1);
    CHECK(inC->work_group_size[1] == 2);
    CHECK(inC->first_builtin_buffer->kind == SHADERBAKE_BUFFER_SIZES);
}

TEST_CASE("The C header refuses a damaged, foreign or newer file") {
    const std::string sound = archiveWithEverything();
    CHECK(OpenInC("").status == SHADERBAKE_NOT_AN_ARCHIVE);
    CHECK(OpenInC(std::string(sound).replace(8, 1, "\2")).status == SHADERBAKE_NEWER_VERSION);
    CHECK(OpenInC(sound.substr(0, sound.size() - 4)).status == SHADERBAKE_DAMAGED);
    shaderbake_archive archive;
    CHECK(shaderbake_open(&archive, TemporaryFolder().path().string().c_str()) == SHADERBAKE_CANNOT_READ);

    // With the checksum put right, only the checks of lengths and indices stand between the tables and a crash.
    std::mt19937 random(3);
    int refused = 0;
    for (std::size_t at = 20; at < sound.size(); at += 4) {
        std::string forged = sound;
        forged[at + random() % 2 * 3] = static_cast<char>(random());
        const std::uint32_t checksum = shaderbake_crc32(forged.data() + 16, forged.size() - 16);
        for (std::size_t i = 0; i < 4; ++i)
            forged[12 + i] = static_cast<char>(checksum >> (8 * i));
        const OpenInC opened(forged);
        refused += opened.status == SHADERBAKE_DAMAGED ? 1 : 0;
        shaderbake_permutation found;
        for (const shaderbake_program& program : itemsOf(opened.archive.programs))
            shaderbake_find(&program, nullptr, 0, &found);
    }
    CHECK(refused > 100);
}

} // namespace shaderbake::testing
