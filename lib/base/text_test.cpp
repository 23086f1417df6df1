#include "base/decode.h"
#include "base/json.h"
#include "base/json_writer.h"
#include "base/strings.h"
#include "testing/catch.h"
#include "testing/support.h"

using namespace shaderbake;
using namespace std::string_literals;

TEST_CASE("text reads the same however it was saved") {
    const std::string saved = GENERATE("é€\nb\n"s, "\xEF\xBB\xBFé€\r\nb\r\n"s, "é€\rb\r"s, "é€\r\r\nb\n\x1A"s,
                                       "\xE9\x80\nb\n"s, "é\x80\nb\n"s, "\xFF\xFE\xE9\0\xAC\x20\r\0\n\0b\0\n\0"s,
                                       "\xFE\xFF\0\xE9\x20\xAC\0\n\0b\0\n"s, "\xE9\0\xAC\x20\n\0b\0\n\0"s);
    CHECK(decodeText(saved) == "é€\nb\n");
}

TEST_CASE("binary data is not text") {
    CHECK_FALSE(decodeText("\x89PNG\0\0\0\r"s));
}

TEST_CASE("mapped text traces each piece to its file, through any number of copies") {
    const SourceFile file("a", "a", "one\ntwo three\n");
    const MappedText whole(file);
    MappedText first, second;
    first.append("made ", Span{&file, 0, 3});
    first.append(whole, whole.text().substr(4));
    second.append(first, first.text().substr(2));

    REQUIRE(second.text() == "de two three\n");
    CHECK(second.origin(0, 2).text() == "one");
    const Location three = Location::of(second.origin(7, 5));
    CHECK(std::tuple(three.line, three.column, three.length) == std::tuple(2U, 5U, 5U));
}

TEST_CASE("columns count characters, not bytes") {
    const SourceFile file("a", "a", "// é x");
    CHECK(Location::of({&file, 6, 1}).column == 6);
}

TEST_CASE("JSON values know where they stand, inside strings too") {
    const SourceFile file("a.json", "a.json", "{\"n\": [1, -2.5e3],\n \"s\": \"a\\n\\u00e9\\ud83d\\ude00 bad\"}");
    Diagnostics diagnostics;
    const Json root = parseJson(file, diagnostics).value();
    CHECK(root.find("n")->items[1].span.text() == "-2.5e3");

    const MappedText text = root.find("s")->mapped();
    REQUIRE(text.text() == "a\né😀 bad");
    CHECK(text.origin(text.text().find("bad"), 3).text() == "bad");

    root.allowOnly("s m", diagnostics);
    root.required("s", Json::Kind::Array, diagnostics);
    CHECK(testing::summarize(diagnostics) == "a.json:1:2: unknown-key: unknown key 'n' [the keys here are s, m]\n"
                                             "a.json:2:7: json-shape: 's' must be an array, not a string\n");
}

TEST_CASE("bad JSON is reported at its line") {
    const auto [text, expected] =
        GENERATE(table<std::string, std::string>({{"{\n\"a\": 1,\n}", "a:3:1: json-syntax"},
                                                  {"", "a:1:1: json-syntax"},
                                                  {std::string(100'000, '['), "a:1:201: over-limit"}}));
    Diagnostics diagnostics;
    CHECK_FALSE(parseJson(SourceFile("a", "a", text), diagnostics));
    CHECK_THAT(testing::summarize(diagnostics), Catch::StartsWith(expected));
}

TEST_CASE("written JSON keeps users' text as text") {
    CHECK(JsonWriter().string("\"\\\n\x1b\xFFé").take() == R"("\"\\\n\u001b\ufffdé")");
}

TEST_CASE("shell words are quoted when they must be") {
    CHECK(shellWord("a/b.j3md:Glow") == "a/b.j3md:Glow");
    CHECK(shellWord("it's $(x)") == R"('it'\''s $(x)')");
}

TEST_CASE("suggestions are only made for near misses") {
    const std::vector<std::string> names{"Color", "Gloss"};
    CHECK(didYouMean("Colour", names) == "did you mean 'Color'?");
    CHECK(didYouMean("golss", names) == "did you mean 'Gloss'?");
    CHECK(didYouMean("Roughness", names).empty());
}

TEST_CASE("patterns take * and ?") {
    CHECK(matchesPattern("a/Water.j3md:Glow", "*W?ter*:Glow"));
    CHECK_FALSE(matchesPattern("a/Water.j3md:Glow", "Water*"));
    CHECK_FALSE(matchesPattern(std::string(200, 'a'), "*a*a*a*a*a*a*a*a*a*b"));
}
