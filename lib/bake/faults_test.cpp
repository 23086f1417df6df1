// The order in which faults are reported, and the advice that comes with them.
#include "harness/harness.h"
#include "testing/catch.h"
#include "testing/zip.h"

namespace shaderbake {
namespace {

using namespace testing;

Files packWithGuardedScales() {
    return classicPack(
        "Boolean Map0; Boolean Scale0; Boolean Map1; Boolean Scale1",
        "MAP0 : Map0; SCALE0 : Scale0; MAP1 : Map1; SCALE1 : Scale1",
        "#ifdef SCALE0\nconst float scale0 = 1.0;\n#endif\n#ifdef SCALE1\nconst float scale1 = 1.0;\n#endif\n"
        "void main() {\n    gl_FragColor = vec4(1.0);\n"
        "#ifdef MAP0\n    gl_FragColor.x = scale0;\n    gl_FragColor.y = scale0;\n#endif\n"
        "#ifdef MAP1\n    gl_FragColor.z = scale1;\n#endif\n}\n");
}

TEST_CASE("a name that another switch declares comes with the rules that mend the program") {
    Files files = packWithGuardedScales();
    const std::string messages = check(files).messages;
    CAPTURE(messages);
    CHECK(messages.find("m.frag:2:13: note: 'scale0' is declared here, but only with Scale0") != std::string::npos);
    CHECK(messages.find("did you mean") == std::string::npos);

    const std::size_t start = messages.find("\"exclude\"");
    const std::string rule = messages.substr(start, messages.find(']', start) + 1 - start);
    CHECK(rule == R"("exclude": ["Map0 && !Scale0", "Map1 && !Scale1"])");
    files["shaderbake.json"] = "{" + rule + "}";
    CHECK(check(files).status == 0);
}

TEST_CASE("a repeat of a fault takes one line") {
    const std::string messages = check(classicPack("", "", "void main() {\nlost();\nother;\nlost();\n}\n")).messages;
    CAPTURE(messages);
    CHECK(
        messages.find("m.frag:4:1: error: 'lost': no matching overloaded function found [glsl]\n\nm.frag:3:1: error") !=
        std::string::npos);
}

TEST_CASE("faults at the defaults come first, then those that a material meets, then the rest") {
    Files files = classicPack("Boolean A; Boolean B; Boolean C", "A : A; B : B; C : C",
                              "void main() {\n#ifdef A\n    guessed;\n#endif\n#ifdef B\n    used;\n#endif\n"
                              "#ifdef C\n    gl_FragColor = vec4(1.0);\n#endif\n    certain;\n}\n");
    files["Mine.j3m"] = "Material Mine : M.j3md { MaterialParameters { B : true; C : true } }\n";
    const std::string messages = check(files).messages;
    CAPTURE(messages);
    CHECK(messages.find("'certain'") < messages.find("'used'"));
    CHECK(messages.find("'used'") < messages.find("'guessed'"));
    CHECK(messages.find("'guessed'") != std::string::npos);
}

TEST_CASE("the faults of the engine's own definition are one warning until a material meets one") {
    const Files engine =
        classicPack("Boolean A; Boolean B", "A : A; B : B",
                    "void main() {\n#ifdef A\n    first;\n#endif\n#ifdef B\n    second;\n#endif\n#if 0\n#endif\n}\n");
    Files files{{"engine.jar", zipOf(engine)}, {"game/Mine.j3m", "Material Mine : M.j3md { }\n"}};
    const Words words{"game", "-I", "engine.jar", "--permutations", "cover"};
    const Outcome unused = check(files, words);
    CAPTURE(unused.messages);
    CHECK(unused.status == 0);
    CHECK(unused.warnings == 1);
    CHECK(unused.messages.find("1 more of the kind") != std::string::npos);
    CHECK(unused.messages.find("note:") == std::string::npos);

    files["game/Mine.j3m"] = "Material Mine : M.j3md { MaterialParameters { B : true } }\n";
    const Outcome used = check(files, words);
    CHECK(used.errors == 1);
    CHECK(used.messages.find("m.frag:6:5: error: undeclared identifier 'second'") != std::string::npos);
}

TEST_CASE("a constant that glslang cannot fold bakes, with its value") {
    const Files files =
        classicPack("", "",
                    "const mat2 wide = transpose(mat2(0.0, 0.25, 0.5, 0.0));\n"
                    "const float corner = wide[0][1], area = determinant(wide);\n"
                    "void main() { const float k = -area; gl_FragColor = vec4(corner, wide[1][0], k, 1.0); }\n");
    CHECK(drawPixel(files) == "0.5 0.25 0.125 1");
    CHECK(build(files, {"-t", "msl,hlsl,glsl"}).status == 0);
    const Outcome embedded = emit(files, {"M.j3md", "-t", "glsl", "--glsl-version", "300es"});
    CAPTURE(embedded.all());
    CHECK(embedded.output.find("const mat2 wide = transpose(") != std::string::npos);
}

} // namespace
} // namespace shaderbake
