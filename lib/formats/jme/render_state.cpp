#include "formats/jme/render_state.h"

#include "base/strings.h"
#include "program/axis.h"

#include <fmt/format.h>

namespace shaderbake::jme {
namespace {

/// A key takes one of some words, or some numbers. One with neither is obsolete, and ignored.
struct StateKey {
    std::string_view name;
    std::string_view words{};
    std::size_t numbers = 0;
};

constexpr std::array<StateKey, 14> stateKeys{{
    {"Wireframe", "On Off"},
    {"DepthWrite", "On Off"},
    {"DepthTest", "On Off"},
    {"ColorWrite", "On Off"},
    {"FaceCull", "Back Off Front FrontAndBack"},
    {"Blend",
     "Off Additive PremultAlpha AlphaAdditive Color Alpha AlphaSumA Modulate ModulateX2 Screen Exclusion Custom"},
    {"BlendEquation", "Add Subtract ReverseSubtract Min Max"},
    {"BlendEquationAlpha", "InheritColor Add Subtract ReverseSubtract Min Max"},
    {"DepthFunc", "Never Equal Less LessOrEqual Greater GreaterOrEqual NotEqual Always"},
    {"PolyOffset", "", 2},
    {"LineWidth", "", 1},
    {"AlphaTestFalloff"},
    {"AlphaFunc"},
    {"PointSprite"},
}};

} // namespace

void parseRenderState(const Statement& block, const BlockFile& file, std::map<std::string, std::string>& state) {
    for (const Statement& statement : block.children) {
        const StateKey* key = findNamed(stateKeys, statement.keyword());
        const std::vector<std::string_view> words = splitWords(statement.rest());
        if (!key) {
            file.unknownStatement(statement, join(namesOf(stateKeys), " "));
        } else if (statement.rest().starts_with(':')) {
            file.syntaxError(statement.rest().substr(0, 1), "render state is written with no colon");
        } else if (!key->words.empty()) {
            if (file.expectOneOf(words.empty() ? statement.rest() : words[0], fmt::format("{} value", key->name),
                                 key->words))
                state[std::string(key->name)] = words[0];
        } else if (key->numbers > 0) {
            std::vector<std::string> numbers;
            for (const std::string_view word : words)
                if (const auto number = parseReal(word))
                    numbers.push_back(spellReal(*number));
            if (numbers.size() == key->numbers && words.size() == key->numbers)
                state[std::string(key->name)] = join(numbers, " ");
            else
                file.syntaxError(statement.text,
                                 fmt::format("{} needs {}", key->name, countOf(key->numbers, "number")));
        }
    }
}

} // namespace shaderbake::jme
