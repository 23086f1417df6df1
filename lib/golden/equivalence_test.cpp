#include "golden/equivalence.h"

#include "testing/catch.h"
#include "testing/support.h"

namespace shaderbake::golden {

using testing::replaced;

TEST_CASE("reflection may gain new keys and built-in resources, and nothing else") {
    const std::string old = R"({"inputs": [{"name": "uv", "location": 0}],
                                "resources": [{"name": "A", "binding": 0}, {"name": "B", "binding": 1}]})";
    const std::string sized = replaced(old, R"("inputs")", R"("workGroupSize": [8, 4, 1], "inputs")");
    const std::string withBuiltin =
        replaced(old, R"({"name": "B")", R"({"name": "sizes", "builtin": "bufferSizes", "binding": 9}, {"name": "B")");
    CHECK(extendsReflection(old, sized));
    CHECK(extendsReflection(old, withBuiltin));
    CHECK(extendsReflection(withBuiltin, withBuiltin));
    CHECK(extendsReflection(old, replaced(old, R"("binding": 1)", R"("binding": 1, "members": [{"name": "x"}])")));

    CHECK_FALSE(extendsReflection(sized, old));
    CHECK_FALSE(extendsReflection(sized, replaced(sized, "8, 4", "8, 8")));
    CHECK_FALSE(extendsReflection(withBuiltin, old));
    CHECK_FALSE(extendsReflection(withBuiltin, replaced(withBuiltin, "9", "8")));
    CHECK_FALSE(extendsReflection(withBuiltin, replaced(withBuiltin, "bufferSizes", "baseVertex")));
    CHECK_FALSE(extendsReflection(old, replaced(withBuiltin, R"("builtin": "bufferSizes", )", "")));
    CHECK_FALSE(extendsReflection(old, replaced(sized, R"("binding": 1)", R"("binding": 2)")));
    CHECK_FALSE(extendsReflection(old, replaced(old, R"("location": 0)", R"("location": "0")")));
    CHECK_FALSE(extendsReflection(old, replaced(old, R"("location": 0)", R"("location": 0, "flat": true)")));
    CHECK_FALSE(extendsReflection(old, replaced(old, R"("binding": 0)", R"("binding": 0, "arraySize": 2)")));
    CHECK_FALSE(extendsReflection("{}", old));
    CHECK_FALSE(extendsReflection("<<<<<<<", old));
}

TEST_CASE("SPIR-V may be renumbered, but only consistently") {
    const std::string old = "     OpName %1 \"a \\\" %2  b\"\n"
                            "%2 = OpLoad %_struct_7 %1\n"
                            "%3 = OpFSub %float %2 %1\n";
    const std::string renumbered = "      OpName %20 \"a \\\" %2  b\"\n"
                                   " %1 = OpLoad %_struct_9 %20\n"
                                   "%31 = OpFSub %float %1 %20\n";
    CHECK(isSameButForIds(old, renumbered));
    CHECK(isSameButForIds(renumbered, old));

    const auto [from, to] = GENERATE(table<std::string, std::string>({
        {"%1 %20\n", "%20 %1\n"},
        {"%31 =", "%1 ="},
        {"%float %1", "%float %4"},
        {"OpFSub", "OpFAdd"},
        {"%2  b", "%1  b"},
        {"%2  b", "%2 b"},
        {"%float", "32"},
        {"%1 %20\n", "%1 %20\nOpReturn\n"},
    }));
    CHECK_FALSE(isSameButForIds(old, replaced(renumbered, from, to)));
    CHECK_FALSE(isSameButForIds(replaced(renumbered, from, to), old));
}

} // namespace shaderbake::golden
