#include "base/limits.h"
#include "testing/catch.h"
#include "testing/zip.h"

using namespace shaderbake;
using namespace shaderbake::testing;
using Catch::Contains;

TEST_CASE("no path or link leads outside a root") {
    const TemporaryFolder folder({{"pack/Lib/a.glsl", "inside"}, {"secret", "outside"}, {"pack/huge", ""}});
    createLink(folder / "secret", folder / "pack/link");
    createLink(folder.path(), folder / "pack/up");
    fs::resize_file(folder / "pack/huge", limits::fileBytes + 1);
    const auto root = openFolder(folder / "pack");
    Assets assets({root.get()});
    Diagnostics diagnostics;

    CHECK(assets.load("/x/..\\Lib/./a.glsl", {}, diagnostics)->text() == "inside");
    const auto [path, expected] = GENERATE_COPY(table<std::string, std::string>({
        {"../secret", "outside-root"},
        {"link", "outside-root"},
        {"up/secret", "outside-root"},
        {"/etc/passwd", "missing-file"},
        {"Lib", "missing-file"},
        {"huge", "over-limit"},
        {"lib/A.glsl",
         "wrong-case: 'lib/A.glsl' differs in letter case from the file's name [did you mean 'Lib/a.glsl'?"},
        {"deep/down/a.glsl", "paths start at an asset root; did you mean 'Lib/a.glsl'?"},
        {"Common/ShaderLib/Skinning.glsllib", "-I jme3-core.jar"},
    }));
    CHECK_FALSE(assets.load(path, {}, diagnostics));
    CHECK_THAT(summarize(diagnostics), Contains(expected));
}

TEST_CASE("an unsound archive is refused with the cause") {
    const std::string good = zipOf({{"a", std::string(5000, 'x')}});
    std::string huge = zipOf({{"a", "x"}, {"b", "x"}});
    // The stated size, in each entry of the central directory.
    for (std::size_t at = huge.find("PK\1\2"); at != std::string::npos; at = huge.find("PK\1\2", at + 1))
        huge.replace(at + 24, 4, "\xF0\xFF\xFF\xF0");
    const auto [bytes, cause] = GENERATE_COPY(table<std::string, std::string>({
        {good.substr(0, good.size() - 30), "truncated"},
        {zipOf({{"a/../../evil", ""}}), "'a/../../evil' names a path outside"},
        {zipOf({{"/etc/evil", ""}}), "names a path outside"},
        {zipOf({{"..\\evil", ""}}), "names a path outside"},
        {huge, "expands past the limit of 4096 MiB"},
    }));
    const TemporaryFolder folder(Files{{"a.zip", bytes}});
    Diagnostics diagnostics;
    CHECK_FALSE(openArchive(folder / "a.zip", diagnostics));
    CHECK_THAT(summarize(diagnostics), Contains(cause));
}

TEST_CASE("of entries with one path, the one that Java would read counts") {
    // libzip writes no duplicates, so one entry is renamed afterwards, in both of its headers.
    const std::string distinct = zipOf({{"/", ""}, {"dup1", "first"}, {"dup2", "last"}, {"x/../dup1", "respelt"}});
    const TemporaryFolder folder(Files{{"a.zip", replaced(replaced(distinct, "dup2", "dup1"), "dup2", "dup1")}});
    Diagnostics diagnostics;
    const auto root = openArchive(folder / "a.zip", diagnostics);
    REQUIRE(summarize(diagnostics).empty());
    CHECK(root->files() == std::vector<std::string>{"dup1"});
    CHECK(Assets({root.get()}).load("dup1", {}, diagnostics)->text() == "last");
}

TEST_CASE("an entry that is damaged or lies about its size is not read") {
    std::string bytes = zipOf({{"a", std::string(5000, 'x')}});
    const std::size_t field = GENERATE(16U, 24U); // The checksum, then the size.
    bytes[bytes.find("PK\1\2") + field + 1] ^= 0x10;
    const TemporaryFolder folder(Files{{"a.zip", bytes}});
    Diagnostics diagnostics;
    const auto root = openArchive(folder / "a.zip", diagnostics);
    CHECK_FALSE(Assets({root.get()}).load("a", {}, diagnostics));
    CHECK_THAT(summarize(diagnostics), Contains("unreadable-file"));
}
