#include "compose/order.h"

#include "base/limits.h"
#include "compose/texts_test.h"

#include <algorithm>
#include <random>

namespace shaderbake::compose {
namespace {

/// Each letter names a module.
std::vector<ModuleUse> usesOf(std::string_view letters) {
    std::vector<ModuleUse> uses;
    for (const char letter : letters)
        uses.push_back({std::string(1, letter)});
    return uses;
}

Module needing(char name, std::string_view dependencies = "") {
    return {.name = std::string(1, name), .dependencies = usesOf(dependencies)};
}

/// The names in order, followed by any faults.
std::string orderOf(std::string_view wanted, const std::vector<Module>& library) {
    Diagnostics diagnostics;
    std::string names;
    for (const OrderedModule& entry : orderModules(usesOf(wanted), library, diagnostics))
        names += entry.module->name;
    return names + testing::summarize(diagnostics);
}

} // namespace

TEST_CASE("the deepest module comes first, and equals stay as they were named") {
    const std::vector library{needing('a'), needing('b', "c"), needing('c', "d"),
                              needing('d'), needing('e', "f"), needing('f')};
    CHECK(orderOf("abe", library) == "dcfabe");
    CHECK(orderOf("eaea?", library) == "fea");
}

TEST_CASE("every module that is needed comes once, after all that it depends on") {
    std::mt19937 random(2);
    for (int round = 0; round < 300; ++round) {
        std::vector<Module> library;
        std::string wanted, names;
        for (char name = 'a'; name <= 'j'; names += name++) {
            std::string dependencies;
            std::ranges::copy_if(names, std::back_inserter(dependencies), [&](char) { return random() % 4 == 0; });
            library.push_back(needing(name, dependencies));
            wanted += static_cast<char>('a' + random() % 10);
        }
        wanted.resize(3);
        std::set<char> needed(wanted.begin(), wanted.end());
        const std::string order = orderOf(wanted, library);
        CAPTURE(round, order);
        for (auto module = library.rbegin(); module != library.rend(); ++module) {
            if (!needed.contains(module->name[0]))
                continue;
            for (const ModuleUse& dependency : module->dependencies) {
                needed.insert(dependency.name[0]);
                REQUIRE(order.find(dependency.name) < order.find(module->name));
            }
        }
        REQUIRE(std::ranges::is_permutation(order, needed));
    }
}

TEST_CASE("a dependency of optional modules is there while any of them is") {
    const std::vector library{needing('a', "cd"), needing('b', "c"), needing('c'), needing('d'), needing('e', "d")};
    const std::vector<ModuleUse> wanted{{"a", {}, true}, {"b", {}, true}, {"e"}};
    Diagnostics diagnostics;
    std::map<std::string, std::string> openings;
    for (const OrderedModule& entry : orderModules(wanted, library, diagnostics))
        openings[entry.module->name] = entry.opening();
    CHECK(openings.at("a") == "#if defined(MODULE_A)\n");
    CHECK(openings.at("c") == "#if defined(MODULE_A) || defined(MODULE_B)\n");
    CHECK(openings.at("d").empty());
}

TEST_CASE("a cycle reads the same wherever it is entered") {
    const std::vector library{needing('a', "b"), needing('b', "c"), needing('c', "a"), needing('s', "s")};
    for (const char* entry : {"a", "b", "c"})
        CHECK_THAT(orderOf(entry, library), Catch::Contains("dependency cycle: a -> b -> c -> a"));
    CHECK_THAT(orderOf("s", library), Catch::Contains("dependency cycle: s -> s"));
}

TEST_CASE("a module may be written twice, but not differently") {
    std::vector library{needing('a'), needing('a')};
    library[0].code[Stage::Vertex] = fileOf("int x;");
    library[1].code[Stage::Vertex] = fileOf("\nint x;\n");
    CHECK(orderOf("a", library) == "a");
    library[1].defines = {{"N", "1"}};
    CHECK_THAT(orderOf("a", library), Catch::Contains("two modules are named 'a', and differ in their defines"));
}

TEST_CASE("a chain of modules may be as long as the nesting limit") {
    const auto errorsOfChain = [](std::size_t length) {
        std::vector<Module> library;
        for (std::size_t i = 0; i < length; ++i)
            library.push_back({.name = std::to_string(i), .dependencies = {{std::to_string(i + 1)}}});
        Diagnostics diagnostics;
        orderModules(usesOf("0"), library, diagnostics);
        return diagnostics.errorCount();
    };
    CHECK(errorsOfChain(limits::nesting) == 0);
    CHECK(errorsOfChain(limits::nesting + 1) == 1);
}

} // namespace shaderbake::compose
