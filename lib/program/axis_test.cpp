#include "program/axis.h"

#include "base/strings.h"
#include "testing/catch.h"

#include <bit>
#include <cmath>
#include <random>

namespace shaderbake {
namespace {

Axis numericAxis(Axis::Kind kind) {
    return {.name = "Steps", .kind = kind, .macro = "STEPS"};
}

} // namespace

TEST_CASE("a switch is set by anything but nothing and false") {
    Axis glow = Axis::makeSwitch("Glow", {{"GLOW"}}, true, {});
    CHECK(glow.defaultValue == 1);
    CHECK(glow.values[0].defines.empty());
    CHECK(glow.values[1].defines == std::vector<glsl::Define>{{"GLOW", "1"}});
    for (const char* text : {"", "false", "FALSE"})
        CHECK(glow.find(text) == 0);
    for (const char* text : {"true", "0", "stone.png"})
        CHECK(glow.findOrAdd(text) == 1);
    CHECK(glow.values.size() == 2);
}

TEST_CASE("an integer axis gains each 32-bit value once") {
    Axis steps = numericAxis(Axis::Kind::Integer);
    CHECK_FALSE(steps.find("2"));
    CHECK(steps.findOrAdd("2") == 0);
    CHECK(steps.findOrAdd("02") == 0);
    CHECK(steps.findOrAdd("") == 1);
    CHECK(steps.findOrAdd("-2147483648") == 2);
    for (const char* text : {"2147483648", "2.5", "two", "2 3"})
        CHECK_FALSE(steps.findOrAdd(text));
    REQUIRE(steps.values.size() == 3);
    CHECK(steps.values[0].defines == std::vector<glsl::Define>{{"STEPS", "2"}});
    CHECK(steps.values[1].defines.empty());
}

TEST_CASE("a real axis has one value for each float, spelt so that GLSL reads a float") {
    Axis gain = numericAxis(Axis::Kind::Real);
    for (const char* text : {"2", "2.0f", "+2.00", "0.2e1", "2.00000001"})
        CHECK(gain.findOrAdd(text) == 0);
    for (const char* text : {"1e39", "nan", "inf"})
        CHECK_FALSE(gain.findOrAdd(text));
    REQUIRE(gain.values.size() == 1);
    CHECK(gain.values[0].defines == std::vector<glsl::Define>{{"STEPS", "2.0"}});
}

TEST_CASE("a spelt real reads back as the same float") {
    CHECK(spellReal(0.1) == "0.1");
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        const auto value = std::bit_cast<float>(static_cast<std::uint32_t>(random()));
        if (!std::isfinite(value))
            continue;
        const std::string text = spellReal(value);
        CAPTURE(text);
        REQUIRE(text.find_first_of(".e") != std::string::npos);
        REQUIRE(static_cast<float>(parseReal(text).value()) == value);
    }
}

TEST_CASE("a choice is found by its text or by an equal number, and grows only if it has a macro") {
    Axis quality{.name = "Quality", .kind = Axis::Kind::Choice, .values = {{"low"}, {"0.50"}, {"0.5"}}};
    CHECK(quality.find("low") == 0);
    CHECK(quality.find("0.5") == 2);
    CHECK(quality.find("0.500") == 1);
    CHECK_FALSE(quality.find("LOW"));
    CHECK_FALSE(quality.findOrAdd("high"));
    quality.macro = "QUALITY";
    CHECK(quality.findOrAdd("high") == 3);
}

TEST_CASE("a setting is described by how it differs from the defaults") {
    const std::vector<Axis> axes{Axis::makeSwitch("Glow", {}, false, {}),
                                 Axis::makeSwitch("Fog", {}, true, {}),
                                 {.name = "Mode", .kind = Axis::Kind::Choice, .values = {{"a"}, {"b c"}, {}}}};
    CHECK(defaultSetting(axes) == Setting{0, 1, 0});
    CHECK(describeSetting(axes, {0, 1, 0}).empty());
    CHECK(describeSetting(axes, {1, 0, 1}) == "Glow, !Fog, Mode=b c");
    CHECK(settingFlags(axes, {1, 0, 1}) == "-D Glow -U Fog -D 'Mode=b c'");
    CHECK(settingFlags(axes, {0, 1, 2}) == "-U Mode");
}

} // namespace shaderbake
