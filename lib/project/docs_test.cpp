// The manual's lists against the code's.
#include "base/strings.h"
#include "project/front_ends.h"
#include "project/project_file.h"
#include "testing/catch.h"
#include "testing/support.h"

#include <fmt/format.h>

using namespace shaderbake;
using namespace shaderbake::testing;

TEST_CASE("docs/diagnostics.md lists exactly the codes there are") {
    const std::string page = readFile(sourcePath("docs/diagnostics.md")).value();
    std::vector<std::string> listed, expected;
    for (const std::string_view line : split(page, '\n'))
        if (line.starts_with("| `"))
            listed.emplace_back(line);
    std::set<std::string_view> names;
    for (const Code* code : allCodes()) {
        expected.push_back(fmt::format("| `{}` | {} | {} |", code->name, nameOf(code->severity), code->summary));
        CHECK(names.insert(code->name).second);
    }
    CHECK_THAT(listed, Catch::UnorderedEquals(expected));
}

TEST_CASE("the schema of shaderbake.json has every setting, and no key that would be refused") {
    const SourceFile file("schema", "schema", readFile(sourcePath("docs/schemas/shaderbake.schema.json")).value());
    Diagnostics diagnostics;
    const Json schema = parseJson(file, diagnostics).value();
    const Json& properties = *schema.find("properties");
    for (const SettingSpec& spec : settingSpecs())
        CHECK((spec.key.empty() || properties.find(spec.key)));

    std::vector<std::string> members;
    for (const Json& property : properties.items)
        members.push_back(fmt::format("\"{}\": {{}}", property.name));
    const auto root = openMemory("", {{"shaderbake.json", fmt::format("{{{}}}", join(members, ", "))}});
    const ProjectFile project(*root, {}, diagnostics);
    CHECK(summarize(diagnostics).empty());
}
