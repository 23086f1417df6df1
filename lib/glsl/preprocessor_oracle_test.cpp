// Our preprocessor against the system's `cpp`, on generated input.
#include "base/strings.h"
#include "glsl/preprocessor.h"
#include "testing/catch.h"
#include "testing/prerequisites.h"
#include "testing/support.h"

#include <fmt/format.h>

#include <random>

using namespace shaderbake;

namespace {

/// Writes what GLSL's preprocessor has in common with C's: no strings, no #include and no variadic macros.
class SourceGenerator {
public:
    explicit SourceGenerator(unsigned seed) : random_(seed) {}

    std::string source() {
        std::string text = "#define N 3\n#define M(x) (x - N)\n#define E\n";
        for (int i = 0; i < 6; ++i)
            text += definition();
        return text + lines(3);
    }

private:
    unsigned below(std::size_t end) { return static_cast<unsigned>(random_() % end); }
    std::string oneOf(std::string_view words) {
        const std::vector<std::string_view> choices = splitWords(words);
        return std::string(choices[below(choices.size())]);
    }

    std::string code(int depth) {
        std::string text;
        for (unsigned count = below(4); count > 0; --count) {
            switch (below(depth > 0 ? 10 : 5)) {
            case 0:
                text += oneOf("+ - * ; 1 2.5 0x1F /**/ \\\n");
                break;
            case 5:
            case 6:
                text += fmt::format("{}({})", oneOf("F G A x"), code(depth - 1));
                break;
            case 7:
                text += fmt::format("H({}, {})", code(depth - 1), code(depth - 1));
                break;
            case 8:
                text += oneOf("Z() (,) F(F)(1) H(,)");
                break;
            default:
                text += oneOf("A B AB E F G H x y p N");
            }
            text += text.ends_with('\\') ? "\n " : " ";
        }
        return text;
    }

    std::string definition() {
        const std::string name = oneOf("A B AB F(x) G(x) H(x,y) Z()");
        const std::string pasted = below(4) == 0 ? fmt::format("{} ## {} ", oneOf("A x y p"), oneOf("B x y 1")) : "";
        return fmt::format("#undef {}\n#define {} {}{}{}\n", name.substr(0, name.find('(')), name, code(1), pasted,
                           code(1));
    }

    std::string expression(int depth) {
        switch (below(depth > 0 ? 9 : 2)) {
        case 0:
            return oneOf("0 1 2 7 010 0x1F N M(5) unknown");
        case 1:
            return oneOf("defined(A) defined(F) defined(AB) defined(unknown) defined/**/B");
        case 2:
            return oneOf("! - ~ +") + " " + expression(depth - 1);
        case 3:
            return "(" + expression(depth - 1) + ")";
        case 4:
            return fmt::format("{} ? {} : {}", expression(depth - 1), expression(depth - 1), expression(depth - 1));
        case 5:
            return fmt::format("({} {} {})", expression(depth - 1), oneOf("<< >> / %"), oneOf("1 2 5"));
        default:
            return fmt::format("{} {} {}", expression(depth - 1), oneOf("+ - * & | ^ && || == != < > <= >="),
                               expression(depth - 1));
        }
    }

    std::string conditional(int depth) {
        std::string text = below(3) == 0 ? fmt::format("#{} {}\n", oneOf("ifdef ifndef"), oneOf("A B G Z"))
                                         : fmt::format(" #  if {} // why\n", expression(3));
        text += lines(depth - 1);
        while (below(3) == 0)
            text += fmt::format("#elif {}\n{}", expression(2), lines(depth - 1));
        return text + (below(2) == 0 ? "#else\n" + lines(depth - 1) : "") + "#endif\n";
    }

    /// Code ends in ';', as C leaves it open whether a macro's call may go on past a directive.
    std::string lines(int depth) {
        std::string text;
        for (unsigned count = 1 + below(4); count > 0; --count) {
            const unsigned kind = below(depth > 0 ? 6 : 4);
            text += kind > 3 ? conditional(depth) : kind == 0 ? definition() : code(3) + "\n" + code(1) + ";\n";
        }
        return text;
    }

    std::mt19937 random_;
};

std::string spaced(std::span<const glsl::Token> tokens) {
    std::string text;
    for (const glsl::Token& token : tokens)
        text.append(token.text).push_back(' ');
    return text;
}

/// Returns how many of the sources `cpp` accepted.
unsigned compareWithCpp(unsigned sources) {
    testing::skipUnlessInstalled({"cpp", {"--version"}});
    const testing::TemporaryFolder folder;
    unsigned accepted = 0;
    for (unsigned seed = 0; seed < sources; ++seed) {
        const SourceFile file("in", "in", SourceGenerator(seed).source());
        folder.write("in", file.text());
        const std::string command =
            fmt::format("cd {} && cpp -P -undef -w in out 2>errors", shellWord(folder.path().string()));
        const bool isAccepted = std::system(command.c_str()) == 0;

        const MappedText text(file);
        Diagnostics diagnostics;
        const glsl::Script script(text, diagnostics);
        const glsl::Preprocessed ours = glsl::preprocess(script, {}, glsl::PreprocessorRules::C, diagnostics);
        INFO("seed " << seed << "\n" << file.text() << testing::summarize(diagnostics) << folder.read("errors"));
        if (isAccepted) {
            ++accepted;
            REQUIRE(diagnostics.empty());
            REQUIRE(spaced(ours.tokens) == spaced(glsl::tokenize(folder.read("out"))));
        } else if (folder.read("errors").find("pasting") == std::string::npos) {
            // A paste that gives two tokens passes here, as it does in drivers.
            REQUIRE(!diagnostics.empty());
        }
    }
    return accepted;
}

} // namespace

TEST_CASE("the preprocessor gives the tokens that cpp gives") {
    CHECK(compareWithCpp(300) > 200);
}

TEST_CASE("the preprocessor gives the tokens that cpp gives, at length", "[.cpp]") {
    CHECK(compareWithCpp(20'000) > 14'000);
}
