// The reader alone, on archives that are put together here from the format in docs/runtime.md.
#include "shaderbake_runtime.h"
#include "testing/catch.h"

#include <random>

namespace shaderbake::runtime {
namespace {

using namespace std::string_literals;

std::string word(std::size_t value) {
    std::string bytes;
    for (int shift = 0; shift < 32; shift += 8)
        bytes += static_cast<char>(value >> shift);
    return bytes;
}

std::string text(const std::string& content) {
    return word(content.size()) + content + std::string(4 - content.size() % 4, '\0');
}

std::string list(const std::vector<std::string>& items) {
    return std::accumulate(items.begin(), items.end(), word(items.size()));
}

std::uint32_t bitwiseCrc32(std::string_view bytes) {
    std::uint32_t crc = ~0U;
    for (const char byte : bytes) {
        crc ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit)
            crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

/// The tables of a program with a Boolean, Glow, and an integer, Steps, of which three settings are baked.
/// Its second stage has every kind of reflection.
struct StoredProgram {
    std::string file = "M.j3md", technique = "Default", signature{};
    std::size_t stepsDefault = 0, object = 1, input = 0;
    std::vector<std::string> rows{"\0\0\0\0"s + word(0), "\0\0\0\1"s + word(1), "\0\1\0\0"s + word(0) + word(1)};

    std::string bytes() const {
        const std::string none = list({}), first = list({word(0)});
        std::vector<std::string> rowTexts;
        for (const std::string& row : rows)
            rowTexts.push_back(text(row));
        return text(file) + text(technique) + text(signature) + none + list({text("Blend") + text("Alpha")}) + none +
               list({text("Tint") + text("Color") + text("m_Tint") + text("1 1 1 1")}) +
               list({text("Glow") + word(4) + list({text(""), text("true")}) + word(0),
                     text("Steps") + word(1) + list({text("2"), text("3")}) + word(stepsDefault)}) +
               list({text("uv") + text("vec2") + word(3) + word(4) + word(1)}) +
               list({text("m_Tint") + text("vec4") + text("0") + word(1) + word(16) + word(2) + word(32) + word(8)}) +
               list({text("m_Map") + text("sampler2D") + word(2) + word(5) + word(6) + word(7) + word(8) + word(9) +
                     word(10)}) +
               list({word(0) + list({word(3) + word(0) + text("main")}) + none + none + none + none,
                     word(4) + list({word(1) + word(object) + text("main0")}) + list({word(input)}) + none + first +
                         first}) +
               list(rowTexts);
    }
};

std::string tablesOf(const std::vector<StoredProgram>& programs) {
    std::vector<std::string> stored;
    for (const StoredProgram& program : programs)
        stored.push_back(program.bytes());
    return list({text("tool") + text("1.0")}) + list({}) + list({text("vertex"), text("frag")}) + list(stored);
}

std::string sealed(const std::string& tables, std::size_t version = 1) {
    const std::string checked = word(20 + tables.size()) + tables;
    return "shdrbake" + word(version) + word(bitwiseCrc32(checked)) + checked;
}

Result<Archive> load(const std::string& bytes) {
    return Archive::fromBytes({bytes.begin(), bytes.end()});
}

Result<Archive> loadPrograms(const std::vector<StoredProgram>& programs) {
    return load(sealed(tablesOf(programs)));
}

} // namespace

TEST_CASE("the checksum is zip's CRC-32 at every length") {
    CHECK(bitwiseCrc32("123456789") == 0xCBF43926);
    std::mt19937 random(4);
    for (std::string bytes; bytes.size() < 100; bytes += static_cast<char>(random()))
        REQUIRE(detail::crc32(bytes) == bitwiseCrc32(bytes));
}

TEST_CASE("each stored field reaches its member, and views outlive a move") {
    const Archive archive = loadPrograms({{}}).value();
    CHECK(archive.tools.at(0).value == "1.0");
    CHECK(archive.programs.at(0).renderState.at(0).value == "Alpha");
    CHECK(archive.programs.at(0).parameters.at(0).defaultValue == "1 1 1 1");

    const Permutation glowing = archive.find({"M.j3md"}, {{"Glow", true}}).value();
    CHECK(glowing.shader(Stage::Vertex)->code(Target::Glsl)->bytes == "vertex");
    CHECK_FALSE(glowing.shader(Stage::Compute));
    const Shader& shader = *glowing.shader(Stage::Fragment);
    CHECK_FALSE(shader.code(Target::Spirv));
    CHECK_FALSE(shader.uniform("uv"));

    const Code& code = *shader.code(Target::Msl);
    CHECK(code.entryPoint == "main0");
    CHECK(std::string_view(code.bytes.data(), code.bytes.size() + 1) == "frag\0"s);
    CHECK(reinterpret_cast<std::uintptr_t>(code.bytes.data()) % 4 == 0);
    const Variable& v = *shader.input("uv");
    CHECK(std::tuple(v.type, v.location, v.arraySize, v.flat) == std::tuple("vec2", 3U, 4U, true));
    const Uniform& u = *shader.uniform("m_Tint");
    CHECK(std::vector{u.binding, u.offset, u.arraySize, u.arrayStride, u.matrixStride} ==
          std::vector{1U, 16U, 2U, 32U, 8U});
    const Resource& r = *shader.resource("m_Map");
    CHECK(r.kind == Resource::Kind::Texture);
    CHECK(std::vector{r.binding, r.mslIndex, r.hlslIndex, r.samplerIndex, r.arraySize, r.size} ==
          std::vector{5U, 6U, 7U, 8U, 9U, 10U});
}

TEST_CASE("arguments choose the row, and a missing row names the nearest") {
    const Archive archive = loadPrograms({{}}).value();
    const auto find = [&](const std::vector<Argument>& arguments) { return archive.find({"M.j3md"}, arguments); };
    CHECK(find({{"Tint", "red"}}).value().shaders.at(0).stage == Stage::Vertex);
    CHECK(find({{"Steps", 3}}).value().shaders.at(0).stage == Stage::Fragment);
    CHECK(find({{"Glow", true}, {"Glow", false}}).value().shaders.size() == 1);
    CHECK(find({{"Glo", true}}).error.code == ErrorCode::NoParameter);
    CHECK(find({{"Steps", 4}}).error.message == "M.j3md:Default was not baked with Steps=4");
    CHECK(find({{"Glow", 1}, {"Steps", 3}}).error.message ==
          "M.j3md:Default was not baked with Glow=true, Steps=3; the nearest baked permutation has Glow=unset");
}

TEST_CASE("each kind of axis matches values by their meaning") {
    const std::vector<Axis::Label> onOff{{"", {}}, {"true", {}}},
        numbers{{"", {}}, {"0.1", 0.1}, {"16777216", 16777216.0}};
    const Axis boolean{"", Axis::Kind::Boolean, onOff, 0}, texture{"", Axis::Kind::Switch, onOff, 0};
    for (const Value& clear : {Value(), Value(false), Value("")}) {
        CHECK(boolean.indexOf(clear) == 0);
        CHECK(texture.indexOf(clear) == 0);
    }
    CHECK(boolean.indexOf(0) == 0);
    CHECK(boolean.indexOf("0") == 0);
    CHECK(boolean.indexOf(-2) == 1);
    CHECK(texture.indexOf(0) == 1);

    const Axis real{"", Axis::Kind::Real, numbers, 0}, integer{"", Axis::Kind::Integer, numbers, 0};
    CHECK(real.indexOf(0.1F) == 1);
    CHECK(real.indexOf("1e-1") == 1);
    CHECK(real.indexOf("0.1x") == 3);
    CHECK(real.indexOf(false) == 0);
    CHECK(real.indexOf(16777217) == 2);
    CHECK(integer.indexOf(16777217) == 3);

    const Axis choice{"", Axis::Kind::Choice, {{"", {}}, {"false", {}}, {"0.50", 0.5}}, 0};
    CHECK(choice.indexOf({}) == 0);
    CHECK(choice.indexOf(false) == 1);
    CHECK(choice.indexOf(0.5) == 2);
}

TEST_CASE("a name may leave out the usual or only technique and signature") {
    const Archive archive = loadPrograms({{"A", "Shadow"},
                                          {"A", "Default", "skinned"},
                                          {"A", "Default"},
                                          {"B", "Glow", "x"},
                                          {"C", "One"},
                                          {"C", "Two"}})
                                .value();
    CHECK(archive.program({"A"}) == &archive.programs[2]);
    CHECK(archive.program({"A", "", "skinned"}) == &archive.programs[1]);
    CHECK(archive.program({"B"}) == &archive.programs[3]);
    CHECK_FALSE(archive.program({"B", "Default"}));
    CHECK(archive.find({"C"}).error.message == "the archive has no program C; it has C:One, C:Two");
}

TEST_CASE("any truncation and any flipped bit is refused") {
    const std::string sound = sealed(tablesOf({{}}));
    CHECK(load("").error.code == ErrorCode::NotAnArchive);
    CHECK(load("PK\3\4").error.code == ErrorCode::NotAnArchive);
    CHECK(load(sealed("", archiveVersion + 1)).error.code == ErrorCode::NewerVersion);
    for (std::size_t at = 1; at < sound.size(); ++at) {
        CAPTURE(at);
        REQUIRE(load(sound.substr(0, at)).error.code == ErrorCode::Damaged);
        std::string flipped = sound;
        flipped[at] = static_cast<char>(flipped[at] ^ 1 << at % 8);
        REQUIRE_FALSE(load(flipped));
    }
}

TEST_CASE("tables that are malformed under a right checksum are refused") {
    StoredProgram program;
    SECTION("a default that is no value") {
        program.stepsDefault = 2;
    }
    SECTION("an object that is not there") {
        program.object = 2;
    }
    SECTION("a variable that is not there") {
        program.input = 1;
    }
    SECTION("a stage that is not there") {
        program.rows = {"\0\0\0\0"s + word(2)};
    }
    SECTION("a value that is not there") {
        program.rows = {"\0\0\1\0"s + word(0)};
    }
    SECTION("a row shorter than its key") {
        program.rows = {"\0\0"s};
    }
    SECTION("a row with part of a word") {
        program.rows = {"\0\0\0\0\0"s};
    }
    SECTION("rows out of order") {
        std::swap(program.rows[0], program.rows[1]);
    }
    CHECK(loadPrograms({program}).error.message == "the data is damaged: its tables are malformed");
}

TEST_CASE("a count or a length past the end is refused without being allocated") {
    CHECK(load(sealed(word(UINT32_MAX))).error.code == ErrorCode::Damaged);
    CHECK(load(sealed(word(1) + word(UINT32_MAX))).error.code == ErrorCode::Damaged);
}

} // namespace shaderbake::runtime
