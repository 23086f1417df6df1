#include "compose/composer.h"

#include "compose/checks.h"
#include "compose/texts_test.h"

namespace shaderbake::compose {
namespace {

Injection injecting(const std::string& key, const std::string& code, double order = 0) {
    return {key, {}, fileOf(code, "injected"), order};
}

std::string fragmentOf(const Recipe& recipe, const std::string& source, std::span<const OrderedModule> modules = {}) {
    return tokensOf(Composer(recipe, modules).compose(Stage::Fragment, {}, fileOf(source)).text());
}

} // namespace

TEST_CASE("a stage is its preamble, modules, declarations, hooks and source") {
    const Module fog{.name = "my-fog",
                     .code = {{Stage::Vertex, fileOf("int vertex;")}, {Stage::Fragment, fileOf("int fog; // tail")}}};
    const Recipe recipe{
        .injections = {injecting("fs:#decl", "int declared;"), injecting("fs:TINT", "c++;"),
                       injecting("vs:#decl", "no")},
        .hooks = {{Stage::Fragment, "TINT", {}, fileOf("TINT(int c)"), fileOf("c = 1;"), fileOf("c--;")}}};
    const std::vector<OrderedModule> modules{{&fog}};
    const MappedText text =
        Composer(recipe, modules).compose(Stage::Fragment, fileOf("int first;"), fileOf("void main() {}"));
    CHECK(tokensOf(text.text()) == tokensOf("int first; #define MODULE_MY_FOG int fog; int declared;"
                                            "void TINT(int c) { c = 1; c++; c--; } void main() {}"));
    const Span origin = text.origin(text.text().find("declared"), 8);
    CHECK(origin.file->path() == "injected");
    CHECK(origin.text() == "declared");
}

TEST_CASE("injections are sorted by order, and on a tie the program's own comes first") {
    const Module module{.name = "m",
                        .injections = {injecting("fs:#main-end", "c;"), injecting("fs:#main-end", "a;", -1)}};
    const Recipe recipe{.injections = {injecting("fs:#main-end", "d;", 0.5), injecting("fs:#main-end", "b;")}};
    CHECK(fragmentOf(recipe, "void main() {}", std::vector<OrderedModule>{{&module}}) ==
          tokensOf("#define MODULE_M void main() { a; b; c; d; }"));
}

TEST_CASE("an optional module's code and injections come and go together") {
    const Module module{.name = "m", .injections = {injecting("fs:#main-start", "a;")}};
    CHECK(fragmentOf({}, "void main() {}", std::vector<OrderedModule>{{&module, {"MODULE_M"}}}) ==
          tokensOf("#if defined(MODULE_M) #define MODULE_M #endif void main() { #ifdef MODULE_M a; #endif }"));
}

TEST_CASE("the points of main are found by its tokens, in every definition of it") {
    const Recipe recipe{.injections = {injecting("fs:#before-main", "int b;"), injecting("fs:#main-start", "s;"),
                                       injecting("fs:#main-end", "e;")}};
    CHECK(fragmentOf(recipe, "void main(); // void main() {\nvoid main ( void )\n{ { x; } } void after() {}") ==
          tokensOf("void main(); int b; void main(void) { s; { x; } e; } void after() {}"));
    CHECK(fragmentOf(recipe, "#if A\nvoid main() {}\n#else\nvoid main() {}\n#endif") ==
          tokensOf("#if A int b; void main() { s; e; } #else int b; void main() { s; e; } #endif"));
}

TEST_CASE("a text key matches whole tokens, and a comment only if no code does") {
    const Recipe recipe{.injections = {injecting("x = 1;", "hit;")}};
    CHECK(fragmentOf(recipe, "/* x = 1; */ xx = 1; x=1 ; x = 1;") == tokensOf("xx = 1; x = 1; hit; x = 1;"));
    CHECK(fragmentOf(recipe, "a; // x = 1;\nb;") == tokensOf("a; hit; b;"));
}

TEST_CASE("an injection that goes nowhere is reported as the recipe asks") {
    Recipe recipe{.injections = {injecting("fs:#main-ned", ""), injecting("int late;", "")}};
    Composer composer(recipe, {});
    composer.compose(Stage::Vertex, {}, fileOf("void main() {}"));
    CHECK(composer.unplaced() == std::vector<const Injection*>{&recipe.injections[1]});
    composer.compose(Stage::Fragment, {}, fileOf("int late;"));
    CHECK(composer.unplaced().empty());

    recipe.unknownHooks = GENERATE(as<std::optional<Severity>>{}, Severity::Error, Severity::Warning, std::nullopt);
    Diagnostics diagnostics;
    composer.reportUnknownHooks(diagnostics);
    CHECK(diagnostics.hasErrors() == (recipe.unknownHooks == Severity::Error));
    CHECK(testing::summarize(diagnostics) ==
          (recipe.unknownHooks ? ":0:0: unknown-hook: unknown hook 'fs:#main-ned' [did you mean 'fs:#main-end'?]\n"
                               : ""));
}

TEST_CASE("a module's open brace is reported unless a directive may close it") {
    const auto faultsOf = [](const std::string& code) {
        Diagnostics diagnostics;
        reportOpenBrackets({.name = "m", .code = {{Stage::Vertex, fileOf(code)}}}, diagnostics);
        return testing::summarize(diagnostics);
    };
    CHECK(faultsOf("void f() { {} // }") == "f:1:10: module-brackets: module 'm' never closes this '{'\n");
    CHECK(faultsOf("void f() {}").empty());
    CHECK(faultsOf("#define END }\nvoid f() { END").empty());
}

TEST_CASE("a deprecation fits a call, or a declaration with the old type") {
    const Module module{.name = "m",
                        .deprecations = {{"function", "old", "fresh"}, {"uniform vec2", "size", "", true}}};
    Diagnostics diagnostics;
    reportDeprecations(fileOf("uniform vec2 size;\nvoid main() { old(); int old; vec2 size; }"),
                       std::vector<OrderedModule>{{&module}}, diagnostics);
    CHECK(testing::summarize(diagnostics) ==
          "f:1:14: deprecated-name: 'size' has been removed from module 'm'\n"
          "f:2:15: deprecated-name: 'old' is deprecated in module 'm' [use 'fresh' instead]\n");
}

} // namespace shaderbake::compose
