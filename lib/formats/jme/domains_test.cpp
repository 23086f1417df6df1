#include "base/strings.h"
#include "formats/jme/flat_pack_test.h"
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

using namespace shaderbake;
using namespace shaderbake::testing;

namespace {

std::string drawPainted(const Files& files, const Words& arguments = {}) {
    return drawPixel(files, arguments, {.mesh = {{{"inColor", render::Attribute::constant({1, 2, 3, 0.5})}}}});
}

Files edited(Files files, const std::string& name, std::string_view from, std::string_view to) {
    files[name] = replaced(files[name], from, to);
    return files;
}

constexpr std::string_view bareMesh = R"("attributes": {"inPosition": "vec3"}, "targets": ["color"])";

} // namespace

TEST_CASE("attributes pass from the mesh through each middleware in turn, and fall back on defaults") {
    const auto chain = [](std::string_view mesh, std::string_view middlewares, const Words& arguments = {}) {
        return drawPainted(flatPack(fmt::format(R"({}, "middlewares": [{}])", mesh, middlewares)), arguments);
    };
    constexpr std::string_view fullMesh = R"("targets": ["color"])";
    CHECK(chain(fullMesh, "") == "1 2 3 0.5");
    CHECK(chain(bareMesh, "") == "0.125 0.125 0.125 0.125");
    CHECK(chain(bareMesh, R"("Half.j3mw")") == "4 4 4 4");
    CHECK(chain(fullMesh, R"("Half.j3mw", "Half.j3mw")") == "0.25 0.5 0.75 0.125");
    CHECK(chain(fullMesh, R"("Half.j3mw", "Lift.j3mw")", {"-DLifted"}) == "1.5 2 2.5 1.25");
    CHECK(chain(fullMesh, R"("Lift.j3mw", "Half.j3mw")", {"-DLifted"}) == "1 1.5 2 0.75");
    CHECK(chain(fullMesh, R"("Half.j3mw", "Lift.j3mw")") == "0.5 1 1.5 0.25");
    // A middleware that only reads an attribute neither loses it nor lends its default to others.
    CHECK(chain(fullMesh, R"("Half.j3mw", "Sink.j3mw")") == "0.5 1 1.5 0.25");
    CHECK(chain(bareMesh, R"("Sink.j3mw")") == "0.125 0.125 0.125 0.125");
}

TEST_CASE("the vertex Global starts as the position that the middlewares leave") {
    CHECK(drawPainted(flatPack(R"("targets": ["color"], "middlewares": ["Sink.j3mw"])",
                               valueNode("Store", "vec3", "Domain.Place", "Domain.Base.rgb"))) == "0 0 0.5 0.5");
}

TEST_CASE("a mesh with no inPosition is not asked for one") {
    const auto packWith = [](std::string_view position) {
        return Files{{"D.j3dom", fmt::format("Domain D {{ Attributes {{ vec4 place }} Targets {{ color }}\n"
                                             "VertexShaderNodes {{ {} }} FragmentShaderNodes {{ {} }} }}",
                                             valueNode("Clip", "vec4", position, "Global.position"),
                                             valueNode("Store", "vec4", "%%vec4(0.5)%%", "Global.color"))},
                     {"M.j3md", "MaterialDef M { Technique {\nDomain : D.j3dom\n} }"},
                     {"shaderbake.json", R"({"signatures": {"mesh": {"attributes": {"place": "vec4"}}}})"}};
    };
    const Words vertex{"M.j3md", "--stage", "vertex", "-t", "glsl"};
    CHECK_THAT(emit(packWith("Attr.place"), vertex).output,
               Catch::Contains("in vec4 place;") && !Catch::Contains("inPosition"));
    CHECK_THAT(emit(packWith("Global.position"), vertex).messages,
               Catch::Contains("lacks attribute 'inPosition', which Global.position starts as"));
}

TEST_CASE("the interface is optional both ways, and the last active write wins") {
    const std::string writes = valueNode("A", "float", "Domain.Late", "Domain.Base.r") +
                               valueNode("B", "vec2", "Domain.Echo.xx", "Domain.Base.rg", "On") +
                               valueNode("C", "vec4", "%%vec4(9.0)%%", "Domain.Tint", "On");
    const Files files = flatPack("", writes, valueNode("V", "float", "Attr.inColor.b", "Domain.Push"));
    CHECK(drawPainted(files) == "0.75 0.5 0.5 0.5 | 0.25 2 -1 -1");
    CHECK(drawPainted(files, {"-DOn", "-DMasked"}) == "3 3 0.5 0.5 | 1 9 -1 -1");
    CHECK(check(files, {"-Werror"}).status == 0);
}

TEST_CASE("targets take the signature's order, and only what reaches them, discards or writes depth is kept") {
    CHECK(drawPainted(flatPack(R"("targets": ["mask", "color"])")) == "0.25 2 -1 -1 | 1 2 3 0.5");
    const auto source = [](const Files& files) {
        const Outcome emitted = emit(files, {"M.j3md", "--stage", "fragment", "-t", "source"});
        REQUIRE(emitted.status == 0);
        return emitted.output;
    };
    CHECK_THAT(source(flatPack(bareMesh)), !Catch::Contains("mask") && !Catch::Contains("Level"));
    CHECK_THAT(source(flatPack(R"("targets": [])")), !Catch::Contains("Paint") && !Catch::Contains("out "));

    Files files = flatPack(R"("targets": ["mask"])",
                           node("Cut", "Cut", "a = Domain.Tint.a", "", "On") + node("Deep", "Deep", "a = Domain.Late"));
    define(files, "Cut", "Fragment", "float a", "float unread", "void main() { if (a < 0.6) discard; }");
    define(files, "Deep", "Fragment", "float a", "float unread", "void main() { gl_FragDepth = a; }");
    CHECK(drawPainted(files, {"-DOn"}) == "-1 -1 -1 -1");
    CHECK(draw(files, {}).depth.at(0, 0)[0] == Approx(0.75));
}

TEST_CASE("a signature's domain replaces the technique's, and may know less of the interface") {
    const std::string nodes = valueNode("A", "vec4", "Domain.Tint", "Domain.Base") +
                              valueNode("B", "float", "Domain.Late", "Domain.Base.r") +
                              valueNode("C", "float", "Domain.Late", "Domain.Push");
    const Files files = flatPack(R"("domain": "Bare.j3dom")", nodes);
    CHECK(drawPainted(files) == "0 0 0 0.75");
    // With no Domain line, the signature's is all there is.
    const Files open = flatPack(R"("domain": "Flat.j3dom", "targets": ["color"])");
    CHECK(drawPainted(edited(open, "M.j3md", "Domain : Flat.j3dom", "")) == "1 2 3 0.5");
}

TEST_CASE("a domain can extend another") {
    Files files = flatPack(R"("domain": "More.j3dom", "targets": ["extra"])");
    files["More.j3dom"] = fmt::format("Domain More : Flat.j3dom {{ Targets {{ extra }} FragmentShaderNodes {{ {} }} }}",
                                      valueNode("Extra", "vec4", "Store.value.wzyx", "Global.extra"));
    CHECK(drawPainted(files) == "0.5 3 2 1");
}

TEST_CASE("signatures apply to the techniques that can serve them, and equal code is stored once") {
    Files files = flatPack("");
    files["Plain.j3md"] = nodeMaterial("", valueNode("Store", "vec4", "Vert.vertColor", "Global.color"));
    files["Classic.j3md"] = classicPack("", "", "").at("M.j3md");
    files.merge(classicPack("", "", "void main() { gl_FragColor = vec4(1.0); }"));
    files["Dim.j3m"] = "Material Dim : M.j3md { MaterialParameters { Level : 0.5; Lifted : true } }";
    files["shaderbake.json"] = R"({"signatures": {
        "half": {"middlewares": ["Half.j3mw"]},
        "lift": {"middlewares": ["Lift.j3mw"], "targets": ["mask"]},
        "bare": {"domain": "Bare.j3dom"},
        "mine": {"programs": ["Plain*"]}}})";
    const std::string programs = join(programsOf(files), "\n");
    for (const char* name : {"M.j3md:Default@half", "M.j3md:Default@lift", "M.j3md:Default@bare",
                             "Plain.j3md:Default@half", "Plain.j3md:Default@mine", "Classic.j3md:Default"})
        CHECK_THAT(programs, Catch::Contains(name));
    for (const char* name :
         {"M.j3md:Default@mine", "Plain.j3md:Default@lift", "Plain.j3md:Default@bare", "Classic.j3md:Default@"})
        CHECK_THAT(programs, !Catch::Contains(name));
    CHECK(drawPainted(files, {"--only", "Plain.j3md:Default@half"}) == "0.5 1 1.5 0.25");

    const auto objectCount = [](const std::string& signatures) {
        const TemporaryFolder folder(
            edited(flatPack(""), "shaderbake.json", "{}", "{\"signatures\": " + signatures + "}"));
        REQUIRE(build(folder, {"-o", "out"}).status == 0);
        return std::ranges::count_if(folder.contents("out"),
                                     [](const auto& file) { return file.first.ends_with(".spv"); });
    };
    CHECK(
        objectCount(R"({"a": {}})") ==
        objectCount(R"({"a": {}, "b": {"attributes": {"inPosition": "vec3", "inSize": "float", "inColor": "vec4"}}})"));
}

TEST_CASE("--compat speaks of domains in their authors' words") {
    const Files files = flatPack(R"("middlewares": ["Half.j3mw"])");
    CHECK_THAT(check(files, {"M.j3md", "--compat", "jme"}).messages,
               Catch::Contains("jMonkeyEngine has no domains") && !Catch::Contains("Flat.j3dom:"));
}

TEST_CASE("a fault across the interface names both sides in their authors' words") {
    struct Fault {
        Files files;
        Words said;
    };
    const auto withNodes = [](const std::string& fragment, const std::string& vertex = "") {
        return flatPack("", fragment, vertex);
    };
    const std::string normalize = "Normalize<vec4> : Shaderbake/Nodes/Vector.j3sn";
    const Files plain = flatPack(""), halved = flatPack(R"("middlewares": ["Half.j3mw"])");
    const Fault faults[] = {
        {flatPack(R"("attributes": {"inColor": "vec4"})"),
         {"signature 's' lacks attribute 'inPosition', which domain 'Flat' requires", "Flat.j3dom:2"}},
        {flatPack(bareMesh, valueNode("F", "vec4", "V.value", "Domain.Base", "On"),
                  valueNode("V", "vec4", "Attr.inWind", "")),
         {"node 'V' needs attribute 'inWind', which signature 's' lacks", "-D On"}},
        {flatPack(R"("attributes": {"inPosition": "vec3", "inColor": "vec3"})"),
         {"'inColor' is vec3 in signature 's', but vec4 in domain 'Flat'"}},
        {flatPack(R"("targets": ["colour"])"),
         {"signature 's' asks for target 'colour', which domain 'Flat' lacks", "did you mean 'color'"}},
        {withNodes(valueNode("F", "vec2", "Domain.Tint", "")),
         {"'value' is vec2, but 'Domain.Tint' is vec4", "Flat.j3dom:3"}},
        {withNodes(valueNode("F", "vec2", "Domain.Tint.xy", "Domain.Base")),
         {"'Domain.Base' is vec4, but 'value' is vec2", "Flat.j3dom:4"}},
        {withNodes(valueNode("F", "vec4", "Domain.Tnit", "Domain.Place")),
         {"domain 'Flat' does not provide 'Tnit'", "did you mean 'Tint'", "does not accept 'Place'",
          "it is in Provides"}},
        {withNodes(" ", valueNode("V", "float", "Domain.Echo", "Domain.Push")),
         {"V reads Domain.Echo reads Echo (of Flat) reads Domain.Push reads V"}},
        {withNodes(valueNode("F", "float", "Domain.Late", "Domain.Push")),
         {"vertex node Echo (of Flat) cannot read 'Domain.Push', which fragment node F writes"}},
        {withNodes(valueNode("F", "vec4", "Paint.value", "Domain.Base")), {"there is no node 'Paint'"}},
        {flatPack(R"("domain": "Bare.j3dom")", node("F", normalize, "x = Domain.Tint", "Domain.Base = result")),
         {"node 'F' needs 'Domain.Tint', which domain 'Bare' does not provide", "signature 's'"}},
        {withNodes(valueNode("F", "vec4", "Domain.Tint", "Global.glow")),
         {"'Global.glow' is not a target of domain 'Flat'"}},
        {withNodes(valueNode("F", "vec4", "Domain.Tint", "Global.color")), {"domain 'Flat' overwrites 'Global.color'"}},
        {edited(plain, "M.j3md", "Boolean On", "Int Level"),
         {"parameter 'Level' is Int here, but Float in domain 'Flat'"}},
        {edited(plain, "M.j3md", "Flat.j3dom", "Flta.j3dom"), {"M.j3md:3", "Flta.j3dom", "Flat.j3dom"}},
        {edited(plain, "M.j3md", "Domain : Flat.j3dom", ""), {"technique 'Default' has no domain"}},
        {flatPack(R"("middlewares": ["Hlaf.j3mw"])"), {"shaderbake.json:1", "Hlaf.j3mw", "Half.j3mw"}},
        {flatPack(R"("domain": "Half.j3mw")"), {"expected a domain, but Half.j3mw holds middleware 'Half'"}},
        {flatPack(R"("target": [], "attributes": {"inColor": "rgba"}, "targets": ["mask", "mask"])"),
         {"did you mean 'targets'", "'inColor' cannot be of type 'rgba'", "'mask' is listed twice"}},
        {edited(halved, "Half.j3mw", "Attr.inColor = ", "Attr.inColour = "),
         {"middleware 'Half' writes attribute 'inColour', but does not declare it"}},
        {edited(halved, "Half.j3mw", "Attr.inColor = ", "Global.position = "),
         {"a middleware cannot use 'Global.position'"}},
        {edited(plain, "Flat.j3dom", "Domain Flat", "Domain Flat : Flat.j3dom"), {"Flat.j3dom extends Flat.j3dom"}},
        {edited(plain, "Flat.j3dom", "vec2 mask", "mat2 mask"), {"a target cannot be a mat2"}},
        {edited(plain, "M.j3md", "<vec4>", "<vec5>"), {"unknown type '<vec5>'"}},
        {edited(plain, "M.j3md", "Value<vec4> : Shaderbake/Nodes/Arithmetic", "Cross<vec4> : Shaderbake/Nodes/Vector"),
         {"'Cross' has no genType pin"}},
        // Nothing uses these two.
        {edited(plain, "Sink.j3mw", "inColor.a", "inColor.rg"), {"Sink.j3mw:5", "type mismatch"}},
        {edited(plain, "Bare.j3dom", "Domain.Base", "Domain.Bass"), {"domain 'Bare' does not accept 'Bass'"}},
    };
    for (const Fault& fault : faults) {
        const Outcome checked = check(fault.files, {"-Werror"});
        INFO(fault.said[0]);
        CHECK(checked.status == 1);
        for (const std::string& words : fault.said)
            CHECK_THAT(checked.messages, Catch::Contains(words));
    }
}

TEST_CASE("slips that a domain's defaults would hide are reported") {
    const auto messagesOf = [](const Files& files) { return check(files).messages; };
    CHECK_THAT(messagesOf(flatPack(R"("attributes": {"inPosition": "vec3", "inColour": "vec4"})")),
               Catch::Contains("no attribute 'inColour', and takes a default for 'inColor'"));
    CHECK(messagesOf(flatPack(R"("attributes": {"inPosition": "vec3", "inColor2": "vec4"})")).empty());
    CHECK_THAT(messagesOf(edited(flatPack(""), "Flat.j3dom", "Base vec4(0.5)", "Base vec3(0.5)")),
               Catch::Contains("'Base' is vec4, but its default is vec3"));

    Files leaving = flatPack("", node("A", "D", "", "Domain.Base = o"));
    define(leaving, "D", "Fragment", "float a 1.0", "vec4 o", "void main() { o = vec4(a);\nif (a > 0.5) return; }");
    CHECK_THAT(messagesOf(leaving), Catch::Contains("D.glsl:2:14: warning: this return leaves the whole shader"));
}
