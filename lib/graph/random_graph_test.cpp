// Random well-typed graphs, drawn, against a direct evaluation of the same graph.
#include "harness/harness.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <random>

using namespace shaderbake;
using namespace shaderbake::testing;
using render::Vec4;

namespace {

/// Plain modulo: the standard distributions differ between libraries, and a seed must mean one graph everywhere.
struct Dice {
    std::mt19937 engine;
    std::size_t below(std::size_t end) { return engine() % end; }

    template <typename Sequence>
    Sequence shuffled(Sequence items) {
        for (std::size_t i = items.size(); i > 1; --i)
            std::swap(items[i - 1], items[below(i)]);
        return items;
    }
};

/// Text, and whether it holds with the switches at hand.
struct Test {
    std::string text;
    bool holds = true;
};

/// Writes a graph node by node in the order it runs, working out each value as it goes.
class RandomGraph {
public:
    explicit RandomGraph(unsigned seed) : dice_{std::mt19937(seed)} {
        for (std::size_t i = 0; i < switches_.size(); ++i)
            if ((switches_[i] = dice_.below(3) > 0))
                flags.push_back(fmt::format("-DS{}", i));
        const std::size_t vertexCount = dice_.below(4), count = vertexCount + 2 + dice_.below(7);
        for (std::size_t i = 0; i < count; ++i)
            addNode(i < vertexCount, i + 1 == count);

        // Declared in any order, but for those that touch the Global, whose order is their meaning.
        std::vector<std::string> vertex, fragment;
        for (const PlacedNode& placed : dice_.shuffled(nodes_))
            (placed.inVertex ? vertex : fragment).push_back(placed.touchesGlobal ? "" : placed.text);
        std::string vertexText, fragmentText;
        auto next = nodes_.begin();
        for (const std::string& text : fragment)
            fragmentText += !text.empty() ? text : (next = std::find_if(next, nodes_.end(), [](const PlacedNode& m) {
                                                        return m.touchesGlobal;
                                                    }))++->text;
        for (const std::string& text : vertex)
            vertexText += text;
        files["M.j3md"] = nodeMaterial("Boolean S0; Boolean S1; Boolean S2; Boolean S3; Color C : 3 -1 2 5",
                                       fragmentText, vertexText);
        const std::string pins = "vec4 a vec4(1.0,2.0,3.0,4.0); vec4 b vec4(-2.0)";
        for (const std::string stage : {"Vertex", "Fragment"}) {
            define(files, stage + "0", stage, pins, "vec4 o; vec4 a", "void main() { vec4 t = a + b; o = t; }");
            define(files, stage + "1", stage, pins, "vec4 o; vec4 a",
                   "vec4 f(vec4 a) { return a.yzwx; }\nvoid main() { vec4 t = f(b); o = a - t; }");
            define(files, stage + "2", stage, pins, "vec4 o; vec4 a",
                   "void main() { o = vec4(7.0);\n#ifdef b\no = b;\n#endif\n}");
        }
    }

    Files files;
    Words flags;
    Vec4 color{1, 1, 1, 1};

private:
    struct PlacedNode {
        std::string text;
        bool inVertex, touchesGlobal, runs;
        Vec4 o, a;
    };

    Test randomTest(int depth) {
        const std::size_t kind = depth == 0 ? 0 : dice_.below(5), index = dice_.below(switches_.size());
        if (kind < 2)
            return {fmt::format("S{}", index), switches_[index]};
        const Test a = randomTest(depth - 1), b = randomTest(depth - 1);
        if (kind == 2)
            return {fmt::format("!({})", a.text), !a.holds};
        return {fmt::format("({} {} {})", a.text, kind == 3 ? "&&" : "||", b.text),
                kind == 3 ? a.holds && b.holds : a.holds || b.holds};
    }

    Test maybeTest() { return dice_.below(3) == 0 ? randomTest(2) : Test{}; }

    /// "to.zx = from.yy : test". Returns whether it is active.
    bool addMapping(std::string& text, const std::string& to, Vec4& target, const std::string& from, const Vec4& source,
                    bool sourceRuns) {
        const Test test = maybeTest();
        const bool swizzles = dice_.below(2) == 0;
        const std::string written =
            swizzles ? dice_.shuffled(std::string("0123")).substr(0, 1 + dice_.below(4)) : "0123";
        std::string left, right;
        for (const char digit : written) {
            const auto component = static_cast<std::size_t>(digit - '0'), read = swizzles ? dice_.below(4) : component;
            left += "xyzw"[component];
            right += "rgba"[read];
            target[component] = test.holds && sourceRuns ? source[read] : target[component];
        }
        text += swizzles ? fmt::format("{}.{} = {}.{}", to, left, from, right) : fmt::format("{} = {}", to, from);
        text += test.text.empty() ? "; " : " : " + test.text + "; ";
        return test.holds && sourceRuns;
    }

    void addNode(bool inVertex, bool isLast) {
        const Test test = isLast ? Test{} : maybeTest();
        PlacedNode placed{"", inVertex, false, test.holds, {}, {1, 2, 3, 4}};
        Vec4 b{-2, -2, -2, -2};
        std::string inputs, outputs;
        bool bIsFed = false;
        for (std::size_t count = 1 + dice_.below(4); count > 0; --count) {
            const bool toB = dice_.below(2) == 0, passedOn = dice_.below(4) == 0;
            const std::size_t pick = dice_.below(nodes_.size() + 2);
            const auto map = [&](const std::string& from, const Vec4& value, bool runs) {
                bIsFed = (addMapping(inputs, toB ? "b" : "a", toB ? b : placed.a, from, value, runs) && toB) || bIsFed;
            };
            if (pick < nodes_.size()) {
                map(fmt::format("N{}.{}", pick, passedOn ? "a" : "o"), passedOn ? nodes_[pick].a : nodes_[pick].o,
                    nodes_[pick].runs);
            } else if (pick == nodes_.size() || inVertex) {
                map("MatParam.C", {3, -1, 2, 5}, true);
            } else {
                map("Global.color", color, true);
                placed.touchesGlobal = true;
            }
        }
        const std::size_t kind = dice_.below(3);
        for (std::size_t i = 0; i < 4; ++i)
            placed.o[i] = kind == 0 ? placed.a[i] + b[i] : kind == 1 ? placed.a[i] - b[(i + 1) % 4] : bIsFed ? b[i] : 7;
        if (!inVertex && (isLast || dice_.below(2) == 0)) {
            addMapping(outputs, "Global.color", color, "o", placed.o, placed.runs);
            placed.touchesGlobal = true;
        }
        placed.text = node(fmt::format("N{}", nodes_.size()),
                           fmt::format("{}{}", inVertex ? "Vertex" : "Fragment", kind), inputs, outputs, test.text);
        nodes_.push_back(std::move(placed));
    }

    Dice dice_;
    std::array<bool, 4> switches_{};
    std::vector<PlacedNode> nodes_;
};

} // namespace

TEST_CASE("a random graph draws what it evaluates to, optimised or not") {
    const unsigned seed = GENERATE(range(0U, 60U));
    RandomGraph graph(seed);
    INFO("seed " << seed << "\n" << graph.files["M.j3md"]);
    const Vec4& c = graph.color;
    graph.flags.emplace_back("-O0");
    for (const char* level : {"-O0", "-O1"}) {
        graph.flags.back() = level;
        CHECK(drawPixel(graph.files, graph.flags) ==
              fmt::format("{} {} {} {}", c[0] + 0.0, c[1] + 0.0, c[2] + 0.0, c[3] + 0.0));
    }
    const Outcome everyPermutation = check(graph.files, {"-Wno-left-swizzle", "-Wno-ifdef-input"});
    INFO(everyPermutation.messages);
    CHECK(everyPermutation.status == 0);
}
