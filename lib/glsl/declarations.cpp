#include "glsl/declarations.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/constant.h"
#include "glsl/items.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::glsl {
namespace {

constexpr std::string_view storageWords = "uniform buffer in out attribute varying";

/// float16_t, u8vec4 and the like, which extensions bring.
bool isSizedType(std::string_view name) {
    return std::ranges::any_of(std::array{"f??vec?", "f??mat*", "i*vec?", "u*vec?", "float??_t", "int*_t", "uint*_t"},
                               [&](const char* pattern) { return matchesPattern(name, pattern); });
}

/// The members of a block of varyings, without the author's locations: the block as a whole gets ours.
std::vector<Token> withoutLayouts(Tokens members) {
    std::vector<Token> plain;
    for (std::size_t i = 0; i < members.size(); ++i) {
        if (members[i].is("layout") && members[i + 1].is('('))
            i = closingBracket(members, i + 1);
        else
            plain.push_back(members[i]);
    }
    return plain;
}

class DeclarationLifter {
public:
    DeclarationLifter(Unit& unit, const LiftingContext& context, Diagnostics& diagnostics)
        : unit_(unit), context_(context), diagnostics_(diagnostics), input_(std::move(unit.code)) {}

    void run() {
        unit_.code.clear();
        for (const Tokens item : splitItems(input_)) {
            const auto syntax = parseItem(item);
            if (syntax)
                remember(*syntax);
            if (!(syntax && lift(*syntax)) && !item[0].is(';'))
                unit_.code.insert(unit_.code.end(), item.begin(), item.end());
        }
    }

private:
    /// Structs and constants, which sizes and slot counts depend on.
    void remember(const DeclarationSyntax& syntax) {
        if (syntax.definesStruct && !syntax.members.empty())
            structs_.emplace(syntax.type.text, membersOf(syntax.members));
        if (syntax.has("const") && isOneOf(syntax.type.text, "int uint float"))
            for (const Declarator& declarator : syntax.declarators)
                if (const auto value = valueOf(declarator.initializer))
                    constants_[declarator.name.text] = *value;
    }

    std::optional<Constant> valueOf(Tokens expression) const {
        return evaluate(expression,
                        [&](std::string_view name) {
                            const auto found = constants_.find(name);
                            return found != constants_.end() ? std::optional(found->second) : std::nullopt;
                        })
            .value;
    }

    std::optional<Variable::Kind> kindOf(const DeclarationSyntax& syntax) const {
        using enum Variable::Kind;
        const bool isBlock = !syntax.members.empty() && !syntax.definesStruct;
        if (syntax.has("uniform"))
            return isBlock                           ? UniformBlock
                   : isSamplerType(syntax.type.text) ? Texture
                   : isImageType(syntax.type.text)   ? Image
                                                     : Value;
        if (syntax.has("buffer") && isBlock)
            return StorageBuffer;
        if (syntax.has("in") || (syntax.has("attribute") && unit_.stage == Stage::Vertex))
            return Input;
        if (syntax.has("varying") && !syntax.has("out"))
            return unit_.stage == Stage::Fragment ? Input : Output;
        return syntax.has("out") ? std::optional(Output) : std::nullopt;
    }

    bool lift(const DeclarationSyntax& syntax) {
        const auto kind = kindOf(syntax);
        if (!kind || syntax.type.text.starts_with("gl_") ||
            (!syntax.declarators.empty() && syntax.declarators[0].name.text.starts_with("gl_")))
            return false;
        const bool isVarying = kind == Variable::Kind::Input || kind == Variable::Kind::Output;
        if (syntax.members.empty() && !isBuiltinType(syntax.type.text) &&
            !(isVarying && isSizedType(syntax.type.text)) && !structs_.contains(syntax.type.text)) {
            const std::vector<std::string> common{"float", "vec2", "vec3", "vec4",     "mat3",
                                                  "mat4",  "int",  "bool", "sampler2D"};
            fail(syntax.type, fmt::format("unknown type '{}'", syntax.type.text))
                .withHelp(didYouMean(syntax.type.text, common));
            return true;
        }
        if (syntax.definesStruct) {
            unit_.spellings.append(unit_.code, fmt::format("struct {} ", syntax.type.text), syntax.type);
            unit_.code.insert(unit_.code.end(), syntax.members.begin(), syntax.members.end());
            unit_.spellings.append(unit_.code, ";", syntax.type);
        }
        if (syntax.declarators.empty())
            add(syntax, {}, *kind);
        for (const Declarator& declarator : syntax.declarators)
            add(syntax, declarator, *kind);
        return true;
    }

    void add(const DeclarationSyntax& syntax, const Declarator& declarator, Variable::Kind kind) {
        const bool isBlock = !syntax.members.empty() && !syntax.definesStruct;
        const Token& name = isBlock ? syntax.type : declarator.name;
        Declaration declaration{.position = unit_.code.size(),
                                .firstVariable = unit_.variables.size(),
                                .type = syntax.type,
                                .name = declarator.name};
        const bool isVarying = kind == Variable::Kind::Input || kind == Variable::Kind::Output;
        if (isBlock)
            declaration.members =
                isVarying ? withoutLayouts(syntax.members) : std::vector(syntax.members.begin(), syntax.members.end());
        Variable variable{.kind = kind,
                          .name = authorsName(name),
                          .type = isBlock ? canonical(declaration.members) : std::string(syntax.type.text),
                          .initial = spell(declarator.initializer),
                          .flat = syntax.has("flat"),
                          .where = name.originIn(context_.source)};
        std::ranges::copy_if(syntax.qualifiers, std::back_inserter(declaration.qualifiers),
                             [](const Token& word) { return !isOneOf(word.text, storageWords); });
        readLayout(syntax, declaration, variable);

        std::span<const Tokens> dimensions = declarator.dimensions;
        if (isPerVertex(kind, syntax) && !dimensions.empty()) {
            declaration.dimensions = "[]";
            dimensions = dimensions.subspan(1);
        }
        variable.arraySize = lengthOf(dimensions, declarator);
        if (variable.arraySize > 0)
            declaration.dimensions += fmt::format("[{}]", variable.arraySize);
        if (isVarying)
            variable.slots = (isBlock ? slotsOf(membersOf(syntax.members), 0) : slotsOf(syntax.type.text, 0)) *
                             std::max(variable.arraySize, 1U);
        if (isRepeat(variable))
            return;

        if (kind == Variable::Kind::Value && structs_.contains(syntax.type.text))
            declaration.assembly = flatten(variable, name, 0);
        else
            unit_.variables.push_back(std::move(variable));
        declaration.variableCount = unit_.variables.size() - declaration.firstVariable;
        if (declaration.variableCount > 0)
            unit_.declarations.push_back(std::move(declaration));
    }

    bool isPerVertex(Variable::Kind kind, const DeclarationSyntax& syntax) const {
        const bool readsMany = unit_.stage > Stage::Vertex && unit_.stage < Stage::Fragment;
        return !syntax.has("patch") && ((kind == Variable::Kind::Input && readsMany) ||
                                        (kind == Variable::Kind::Output && unit_.stage == Stage::TessControl));
    }

    void readLayout(const DeclarationSyntax& syntax, Declaration& declaration, Variable& variable) {
        constexpr std::int64_t largest = 4095;
        for (const Tokens item : syntax.layout) {
            if (item.size() < 3 || !isOneOf(item[0].text, "location binding set")) {
                declaration.layout.push_back(spell(item));
                continue;
            }
            const std::int64_t value = valueOf(item.subspan(2)).value_or(Constant{-1}).integer;
            if (value < 0 || value > largest)
                fail(item[2], fmt::format("{} must be a constant from 0 to {}", item[0].text, largest));
            else if (!item[0].is("set"))
                (item[0].is("location") ? variable.location : variable.binding) = static_cast<std::uint32_t>(value);
        }
    }

    std::uint32_t lengthOf(std::span<const Tokens> dimensions, const Declarator& declarator) {
        if (dimensions.empty())
            return 0;
        const std::string name = authorsName(declarator.name);
        const Tokens initializer = declarator.initializer;
        std::int64_t length = valueOf(dimensions[0]).value_or(Constant{}).integer;
        if (const auto open = std::ranges::find(initializer, "(", &Token::text);
            dimensions[0].empty() && open != initializer.end())
            length = std::ssize(splitOutsideBrackets(Tokens(open + 1, initializer.end()), ","));
        if (dimensions.size() > 1)
            fail(declarator.name,
                 fmt::format("'{}' is an array of arrays, which cannot be shared with the engine", name));
        else if (length < 1 || length > static_cast<std::int64_t>(limits::arrayLength))
            fail(dimensions[0].empty() ? declarator.name : dimensions[0][0],
                 fmt::format("the size of '{}' must be a constant from 1 to {}, not '{}'", name, limits::arrayLength,
                             spell(dimensions[0])));
        else
            return static_cast<std::uint32_t>(length);
        return 1;
    }

    std::uint32_t slotsOf(std::string_view type, std::size_t depth) {
        if (const auto members = structs_.find(type); members != structs_.end())
            return slotsOf(members->second, depth + 1);
        const ValueType value = ValueType::parse(type).value_or(ValueType{});
        return value.columns * (value.scalar == Scalar::Double && value.rows > 2 ? 2 : 1);
    }

    std::uint32_t slotsOf(const std::vector<DeclarationSyntax>& members, std::size_t depth) {
        std::uint32_t slots = 0;
        for (const DeclarationSyntax& member : members)
            for (const Declarator& declarator : member.declarators)
                if (spend(declarator.name, depth))
                    slots +=
                        slotsOf(member.type.text, depth) * std::max(lengthOf(declarator.dimensions, declarator), 1U);
        return slots;
    }

    /// Blocks hold no structs, since Direct3D packs them otherwise. Adds the leaves; returns the constructor call.
    std::string flatten(const Variable& whole, const Token& blame, std::size_t depth) {
        const auto members = structs_.find(whole.type);
        if (!spend(blame, depth))
            return {};
        if (members == structs_.end()) {
            if (!ValueType::parse(whole.type) && unit_.dialect.vulkan)
                fail(blame,
                     fmt::format("'{}' is a {} inside a uniform struct; declare it by itself", whole.name, whole.type));
            unit_.variables.push_back(whole);
            return leafIdentifier(whole.name);
        }
        std::vector<std::string> parts;
        Variable part{.where = whole.where};
        for (std::uint32_t i = 0; i < whole.arraySize; ++i) {
            part.name = fmt::format("{}[{}]", whole.name, i);
            part.type = whole.type;
            parts.push_back(flatten(part, blame, depth + 1));
        }
        if (whole.arraySize > 0)
            return fmt::format("{}[]({})", whole.type, join(parts, ", "));
        for (const DeclarationSyntax& member : members->second) {
            for (const Declarator& declarator : member.declarators) {
                part.name = fmt::format("{}.{}", whole.name, authorsName(declarator.name));
                part.type = member.type.text;
                part.arraySize = lengthOf(declarator.dimensions, declarator);
                parts.push_back(flatten(part, blame, depth + 1));
            }
        }
        return fmt::format("{}({})", whole.type, join(parts, ", "));
    }

    /// Structs within structs multiply.
    bool spend(const Token& blame, std::size_t depth) {
        if (structWork_ <= limits::arrayLength && (++structWork_ > limits::arrayLength || depth > limits::nesting)) {
            structWork_ = limits::arrayLength + 1;
            fail(blame, "structs expand past the limit of " + countOf(limits::arrayLength, "member"));
        }
        return structWork_ <= limits::arrayLength;
    }

    bool isRepeat(const Variable& variable) {
        // An input block and an output block may share a name.
        const bool isOutputBlock = variable.kind == Variable::Kind::Output && variable.type.starts_with('{');
        const auto [entry, isNew] = seen_.try_emplace(variable.name + (isOutputBlock ? " out" : ""), variable);
        const Variable& first = entry->second;
        const bool same =
            first.kind == variable.kind && first.type == variable.type && first.arraySize == variable.arraySize;
        if (!isNew && !(same && context_.mergeDuplicates))
            diagnostics_
                .report(codes::declaration, variable.where, fmt::format("'{}' is declared twice", variable.name))
                .withNote(first.where, fmt::format("first declared here, as {}", first.type));
        return !isNew;
    }

    static std::string canonical(Tokens members) {
        std::string text;
        for (const Token& token : members)
            text.append(text.empty() || token.is(';') ? "" : " ").append(token.text);
        return text;
    }

    std::string authorsName(const Token& name) const {
        const auto original = context_.originals.find(name.text);
        return std::string(original != context_.originals.end() ? original->second : name.text);
    }

    Diagnostic& fail(const Token& token, std::string message) {
        return diagnostics_.report(codes::declaration, token.originIn(context_.source), std::move(message));
    }

    Unit& unit_;
    const LiftingContext& context_;
    Diagnostics& diagnostics_;
    const std::vector<Token> input_;
    std::map<std::string_view, std::vector<DeclarationSyntax>> structs_;
    std::map<std::string_view, Constant> constants_;
    std::map<std::string, Variable> seen_;
    std::size_t structWork_ = 0;
};

} // namespace

void liftDeclarations(Unit& unit, const LiftingContext& context, Diagnostics& diagnostics) {
    DeclarationLifter(unit, context, diagnostics).run();
}

} // namespace shaderbake::glsl
