#include "bake/declared.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/constant.h"
#include "glsl/declarator.h"
#include "glsl/types.h"

#include <algorithm>

namespace shaderbake {
namespace {

using glsl::Tokens;
using glsl::Variable;

class DeclarationScanner {
public:
    explicit DeclarationScanner(const ProgramScripts& scripts) : scripts_(scripts) {}

    std::vector<DeclaredVariable> run() {
        for (std::size_t stage = 0; stage < scripts_.program().stages.size(); ++stage) {
            for (const glsl::Token& token : scripts_.script(stage).tokens())
                if (token.isIdentifier())
                    ++uses_[token.text];
            for (const glsl::Section& section : scripts_.script(stage).sections()) {
                if (section.macro && !section.macro->body.empty() &&
                    glsl::isBuiltinType(section.macro->body.back().text))
                    typeMacros_.emplace(section.macro->name.text, section.macro->body.back().text);
                else if (section.kind == glsl::Section::Kind::Code)
                    scan(section.tokens, scripts_.program().stages[stage].stage);
            }
        }
        std::erase_if(found_,
                      [&](const DeclaredVariable& d) { return !isBlock(d.variable) && uses_[d.variable.name] <= 0; });
        return std::move(found_);
    }

private:
    static bool isBlock(const Variable& v) {
        return v.kind == Variable::Kind::UniformBlock || v.kind == Variable::Kind::StorageBuffer;
    }

    /// Storage words stand only at file scope, but for `in`, which parameters have too: those do not parse as a
    /// statement.
    void scan(Tokens code, Stage stage) {
        std::size_t start = 0;
        for (std::size_t i = 0; i < code.size(); ++i) {
            const bool isInput = stage == Stage::Vertex && (code[i].is("in") || code[i].is("attribute"));
            if (code[i].is(';') || code[i].is('{') || code[i].is('}'))
                start = i + 1;
            if (!isInput && !code[i].is("uniform") && !code[i].is("buffer"))
                continue;
            if (i + 2 < code.size() && code[i + 2].is('{') && !isInput) {
                found_.push_back({{code[i].is("buffer") ? Variable::Kind::StorageBuffer : Variable::Kind::UniformBlock,
                                   std::string(code[i + 1].text)},
                                  false});
                continue;
            }
            while (i + 1 < code.size() && !code[i + 1].is(';') && !code[i + 1].is('{'))
                ++i;
            if (const auto syntax = glsl::parseDeclaration(code.subspan(start, i + 1 - start)))
                for (const glsl::Declarator& declarator : syntax->declarators)
                    add(*syntax, declarator, isInput);
        }
    }

    void add(const glsl::DeclarationSyntax& syntax, const glsl::Declarator& declarator, bool isInput) {
        --uses_[declarator.name.text];
        std::vector<std::string_view> types{syntax.type.text};
        for (auto [entry, end] = typeMacros_.equal_range(syntax.type.text); entry != end; ++entry)
            types.push_back(entry->second);
        const auto literal =
            declarator.dimensions.empty() ? std::optional<std::uint32_t>(0) : sizeOf(declarator.dimensions[0], false);
        for (const std::string_view type : types) {
            if (!glsl::isBuiltinType(type) || (declarator.dimensions.size() > 1 && !isInput))
                continue;
            using enum Variable::Kind;
            Variable variable{isInput                     ? Input
                              : glsl::isSamplerType(type) ? Texture
                              : glsl::isImageType(type)   ? Image
                                                          : Value,
                              std::string(declarator.name.text)};
            variable.type.name = type;
            if (!declarator.dimensions.empty())
                variable.type.dimensions = {literal ? *literal : sizeOf(declarator.dimensions[0], true).value_or(1)};
            found_.push_back({std::move(variable), !literal});
        }
    }

    /// With `throughAxes`, an axis's macro stands for the largest value that anybody gave it.
    std::optional<std::uint32_t> sizeOf(Tokens expression, bool throughAxes) const {
        const auto largestValue = [&](std::string_view macro) {
            std::optional<glsl::Constant> largest;
            for (const Axis& axis : scripts_.program().axes)
                for (const AxisValue& value : axis.values)
                    if (const auto number = parseInteger(value.label);
                        throughAxes && axis.macro == macro && number && !value.isGuess)
                        largest = glsl::Constant{std::max(*number, largest.value_or(glsl::Constant{}).integer)};
            return largest;
        };
        const std::int64_t size = glsl::evaluate(expression, largestValue).value.value_or(glsl::Constant{}).integer;
        return size > 0 && size <= static_cast<std::int64_t>(limits::arrayLength)
                   ? std::optional(static_cast<std::uint32_t>(size))
                   : std::nullopt;
    }

    const ProgramScripts& scripts_;
    std::vector<DeclaredVariable> found_;
    /// Mentions less declarations.
    std::unordered_map<std::string_view, int> uses_;
    std::multimap<std::string_view, std::string_view> typeMacros_;
};

} // namespace

std::vector<DeclaredVariable> findDeclared(const ProgramScripts& scripts) {
    return DeclarationScanner(scripts).run();
}

} // namespace shaderbake
