#include "glsl/declarations.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/file_scope.h"
#include "glsl/implicit_arrays.h"
#include "glsl/items.h"
#include "glsl/work_group.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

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

std::string spellMembers(Tokens members) {
    std::string text;
    for (const Token& token : members)
        text.append(text.empty() || token.is(';') ? "" : " ").append(token.text);
    return text;
}

/// Gives a name to the type in `uniform struct { ... } light;`, so that it can be declared apart from the variable.
std::vector<Token> withStructsNamed(std::vector<Token> code, Spellings& spellings) {
    for (std::size_t i = 1; i + 1 < code.size(); ++i) {
        if (!code[i].is("struct") || !code[i + 1].is('{') || !isOneOf(code[i - 1].text, storageWords))
            continue;
        if (const std::size_t name = closingBracket(code, i + 1) + 1; name < code.size() && code[name].isIdentifier()) {
            Token type = code[name];
            type.text = spellings.keep(fmt::format("TypeOf{}", type.text));
            code.insert(code.begin() + static_cast<std::ptrdiff_t>(i) + 1, type);
        }
    }
    return code;
}

bool hasOpenSize(const DataType& type) {
    return std::ranges::count(type.dimensions, 0U) > 0;
}

/// How many leaves a uniform has, without making them.
std::uint64_t countLeaves(const DataType& type) {
    std::uint64_t each = 0;
    for (const Field& field : type.fields)
        each += countLeaves(field.type);
    return std::min<std::uint64_t>(std::max<std::uint64_t>(each, 1), UINT32_MAX) *
           (isLeaf(type) ? 1 : std::max(type.arraySize(), 1U) / (type.fields.empty() ? type.dimensions.back() : 1));
}

/// Constructor calls that put a `type` together from `leaves`, which it uses up.
std::string assemble(const DataType& type, std::span<const Variable>& leaves) {
    if (isLeaf(type))
        return std::exchange(leaves, leaves.subspan(1))[0].identifier();
    std::vector<std::string> parts;
    if (!type.isArray()) {
        for (const Field& field : type.fields)
            parts.push_back(assemble(field.type, leaves));
        return fmt::format("{}({})", type.name, join(parts, ", "));
    }
    const DataType element = type.element();
    while (parts.size() < type.dimensions[0])
        parts.push_back(assemble(element, leaves));
    return fmt::format("{}[]{}({})", type.name, element.brackets(), join(parts, ", "));
}

class DeclarationLifter {
public:
    DeclarationLifter(Unit& unit, const LiftingContext& context, Diagnostics& diagnostics)
        : unit_(unit), context_(context), diagnostics_(diagnostics),
          input_(withStructsNamed(std::move(unit.code), unit.spellings)) {}

    void run() {
        unit_.code.clear();
        for (const Tokens item : splitItems(input_)) {
            const auto syntax = scope_.read(item);
            workGroup_.read(item, syntax);
            if (!(syntax && lift(*syntax)) && !item[0].is(';'))
                unit_.code.insert(unit_.code.end(), item.begin(), item.end());
        }
    }

private:
    std::optional<Variable::Kind> kindOf(const DeclarationSyntax& syntax) const {
        using enum Variable::Kind;
        if (syntax.has("uniform"))
            return isBlock(syntax)                   ? UniformBlock
                   : isSamplerType(syntax.type.text) ? Texture
                   : isImageType(syntax.type.text)   ? Image
                                                     : Value;
        if (syntax.has("buffer") && isBlock(syntax))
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
            !(isVarying && isSizedType(syntax.type.text)) && !scope_.isStruct(syntax.type.text)) {
            const std::vector<std::string> common{"float", "vec2", "vec3", "vec4",     "mat3",
                                                  "mat4",  "int",  "bool", "sampler2D"};
            if (syntax.type.is("atomic_uint"))
                fail(syntax.type, "atomic counters cannot be baked").withHelp("use atomicAdd on a storage buffer");
            else
                fail(syntax.type, fmt::format("unknown type '{}'", syntax.type.text))
                    .withHelp(didYouMean(syntax.type.text, common));
            addWithGuessedType(syntax, *kind);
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

    void addWithGuessedType(DeclarationSyntax syntax, Variable::Kind kind) {
        const std::size_t first = unit_.io.variables.size();
        syntax.type.text = "float";
        for (const Declarator& declarator : syntax.declarators) {
            add(syntax, declarator, kind);
            markFaulty(syntax, declarator, first);
        }
        for (Variable& variable : std::span(unit_.io.variables).subspan(first))
            variable.hasUnknownType = true;
    }

    /// Its variables are those from `first` on.
    void markFaulty(const DeclarationSyntax& syntax, const Declarator& declarator, std::size_t first) {
        unit_.faultyTokens.push_back(isBlock(syntax) ? syntax.type : declarator.name);
        if (!declarator.name.text.empty())
            unit_.faultyTokens.push_back(declarator.name);
        else
            for (const DeclarationSyntax& member : membersOf(syntax.members))
                for (const Declarator& each : member.declarators)
                    unit_.faultyTokens.push_back(each.name);
        for (Variable& variable : std::span(unit_.io.variables).subspan(first))
            variable.isFaulty = true;
    }

    void add(const DeclarationSyntax& syntax, const Declarator& declarator, Variable::Kind kind) {
        const std::size_t first = unit_.io.variables.size(), earlierFaults = unit_.faultyTokens.size();
        if (!redeclareBuiltin(syntax, declarator))
            addDeclaration(syntax, declarator, kind);
        if (unit_.faultyTokens.size() > earlierFaults)
            markFaulty(syntax, declarator, first);
    }

    /// `flat varying vec4 gl_FrontColor;` qualifies the variable that stands in for it, ours or a front end's.
    bool redeclareBuiltin(const DeclarationSyntax& syntax, const Declarator& declarator) {
        const Token& name = declarator.name;
        if (!context_.standIns.contains(name.text) && !name.originIn(context_.source).text().starts_with("gl_"))
            return false;
        const auto first = std::ranges::find(unit_.declarations, name.text, [](auto& d) { return d.name.text; });
        if (first == unit_.declarations.end())
            return false;
        first->qualifiers.clear();
        readQualifiers(syntax, *first, unit_.io.variables[first->firstVariable]);
        return true;
    }

    void addDeclaration(const DeclarationSyntax& syntax, Declarator declarator, Variable::Kind kind) {
        const Token& name = isBlock(syntax) ? syntax.type : declarator.name;
        Declaration declaration{.position = unit_.code.size(),
                                .firstVariable = unit_.io.variables.size(),
                                .type = syntax.type,
                                .name = declarator.name,
                                .initial = spell(declarator.initializer)};
        if (isPerVertex(kind, syntax) && !declarator.dimensions.empty()) {
            declaration.dimensions = "[]";
            declarator.dimensions.erase(declarator.dimensions.begin());
        }
        Variable variable{.kind = kind,
                          .name = authorsName(name.text),
                          .initial = declaration.initial,
                          .precision = scope_.precisionOf(syntax),
                          .where = name.originIn(context_.source)};
        if (const auto standIn = context_.standIns.find(name.text); standIn != context_.standIns.end()) {
            variable.name = standIn->second.name;
            variable.isStandIn = true;
        }
        variable.type = typeOf(syntax, declarator, variable);
        if (kind == Variable::Kind::Value && !declarator.initializer.empty() && isLeaf(variable.type))
            variable.initialValue = scope_.spellValue(declarator.initializer, variable.type);
        variable.hasMacroType = syntax.type.originIn(context_.source).text() != syntax.type.text;
        if (variable.name != name.text)
            variable.alias = name.text;
        declaration.dimensions += variable.type.brackets();
        if (isBlock(syntax) && variable.isUniform()) {
            declaration.members.assign(syntax.members.begin(), syntax.members.end());
        } else if (isBlock(syntax)) {
            declaration.members = withoutLayouts(syntax.members);
            variable.members = spellMembers(declaration.members);
        }
        readQualifiers(syntax, declaration, variable);
        readLayout(syntax, declaration, variable);
        if (isRepeat(variable, name))
            return;

        if (kind == Variable::Kind::Value && !isLeaf(variable.type))
            declaration.assembly = addLeaves(variable, name);
        else
            unit_.io.variables.push_back(std::move(variable));
        declaration.variableCount = unit_.io.variables.size() - declaration.firstVariable;
        if (declaration.variableCount > 0)
            unit_.declarations.push_back(std::move(declaration));
    }

    bool isPerVertex(Variable::Kind kind, const DeclarationSyntax& syntax) const {
        const bool readsMany = unit_.stage > Stage::Vertex && unit_.stage < Stage::Fragment;
        return !syntax.has("patch") && ((kind == Variable::Kind::Input && readsMany) ||
                                        (kind == Variable::Kind::Output && unit_.stage == Stage::TessControl));
    }

    DataType typeOf(const DeclarationSyntax& syntax, const Declarator& declarator, Variable& variable) {
        const Variable::Kind kind = variable.kind;
        std::vector<TypeFault> faults;
        DataType type = scope_.typeOf(syntax, declarator, faults);
        if (type.isArray() && type.dimensions[0] == 0 && declarator.initializer.empty())
            type.dimensions[0] = implicitSizeOf(declarator.name, variable, isPerVertex(kind, syntax), faults);
        else if (type.isArray())
            unit_.io.arrays.push_back({variable.name, type.dimensions[0], false});
        const bool isResource = kind != Variable::Kind::Value && kind < Variable::Kind::Input;
        if (hasOpenSize(type) || type.arraySize() > limits::arrayLength) {
            const Tokens size = declarator.dimensions[0];
            faults.push_back({size.empty() ? declarator.name : size[0],
                              fmt::format("the size of '{}' must be a constant from 1 to {}, not '{}'",
                                          authorsName(declarator.name.text), limits::arrayLength, spell(size))});
            type.dimensions = {1};
        } else if (isResource && type.dimensions.size() > 1) {
            faults.push_back({declarator.name, fmt::format("'{}' is an array of arrays, which no target can bind",
                                                           authorsName(declarator.name.text))});
        }
        // The sizes in a buffer's members concern only the compiler, which may well know better.
        if (!isBlock(syntax) || !isResource || type.isArray())
            for (TypeFault& fault : faults) {
                unit_.io.isTruncated = unit_.io.isTruncated || fault.isPastLimit;
                fail(fault.token, std::move(fault.message));
            }
        return type;
    }

    std::uint32_t implicitSizeOf(const Token& name, Variable& variable, bool isPerVertex,
                                 std::vector<TypeFault>& faults) {
        if (!implicitArrays_)
            implicitArrays_.emplace(input_);
        ImplicitSize size = implicitArrays_->sizeOf(name.text, isPerVertex ? 1 : 0);
        if (size.isRedeclared)
            awaitingSize_.insert(name.text);
        else if (size.variableIndex && variable.isStandIn)
            size.length = std::max(size.length, context_.standIns.at(name.text).fullSize);
        else if (size.variableIndex)
            faults.push_back({name, fmt::format("'{}' needs a size, as it has an index that is no constant",
                                                authorsName(name.text))});
        const ArraySizes& least = context_.options.arraySizes;
        if (const auto agreed = least.find(variable.name); agreed != least.end() && !size.isRedeclared)
            size.length = std::max(size.length, agreed->second);
        variable.isImplicitlySized = !size.isRedeclared;
        unit_.io.arrays.push_back({variable.name, size.length, variable.isImplicitlySized});
        return size.length;
    }

    static void readQualifiers(const DeclarationSyntax& syntax, Declaration& declaration, Variable& variable) {
        for (const Token& word : syntax.qualifiers) {
            variable.interpolation.read(word.text);
            if (!isOneOf(word.text, storageWords))
                declaration.qualifiers.push_back(word);
        }
        variable.isInvariant = syntax.has("invariant");
        variable.isReadOnly = isDeclaredReadOnly(syntax);
    }

    void readLayout(const DeclarationSyntax& syntax, Declaration& declaration, Variable& variable) {
        constexpr std::int64_t largest = 4095;
        for (const Tokens item : syntax.layout) {
            if (item.size() < 3 || !isOneOf(item[0].text, "location binding set"))
                declaration.layout.push_back(spell(item));
            if (item.size() < 3 || !isOneOf(item[0].text, "location component binding set"))
                continue;
            const std::int64_t value = scope_.integerValue(item.subspan(2)).value_or(-1);
            if (value < 0 || value > largest)
                fail(item[2], fmt::format("{} must be a constant from 0 to {}", item[0].text, largest));
            else if (item[0].is("component"))
                variable.component = static_cast<std::uint32_t>(value);
            else
                (item[0].is("location") ? variable.location
                 : item[0].is("set")    ? variable.set
                                        : variable.binding) = static_cast<std::uint32_t>(value);
        }
    }

    /// The gathered blocks hold no structs, since Direct3D packs them otherwise. Returns the uniform's assembly.
    std::string addLeaves(const Variable& whole, const Token& blame) {
        if ((leafCount_ += countLeaves(whole.type)) > limits::arrayLength) {
            unit_.io.isTruncated = true;
            fail(blame, "structs expand past the limit of " + countOf(limits::arrayLength, "member"));
            return {};
        }
        const std::size_t first = unit_.io.variables.size();
        bool isReported = false;
        for (Leaf& leaf : leavesOf(whole.name, whole.type)) {
            Variable& part =
                unit_.io.variables.emplace_back(Variable{.where = whole.where, .isStandIn = whole.isStandIn});
            part.name = authorsPath(leaf.path);
            part.alias = unusedIdentifier(part.name);
            part.type = std::move(leaf.type);
            part.initial = whole.initial.empty() ? "" : whole.initial + part.name.substr(whole.name.size());
            part.precision = leaf.precision == Precision::Unspecified ? whole.precision : leaf.precision;
            if (part.type.value())
                continue;
            if (!unit_.dialect.vulkan)
                part.kind = isImageType(part.type.name) ? Variable::Kind::Image : Variable::Kind::Texture;
            else if (!std::exchange(isReported, true))
                fail(blame, fmt::format("'{}' is a {} inside a uniform struct; declare it by itself", part.name,
                                        part.type.name))
                    .withHelp("a sampler can stay in a struct that is in no array, no other struct and no parameter");
        }
        if (first == unit_.io.variables.size())
            return {};
        unit_.io.variables[first].members = whole.type.spell();
        auto leaves = std::span<const Variable>(unit_.io.variables).subspan(first);
        return assemble(whole.type, leaves);
    }

    /// "lights[1].color" gives lights_1_color, unless the author or another leaf has that name.
    std::string unusedIdentifier(std::string_view path) {
        if (identifiers_.empty())
            for (const Token& token : input_)
                if (token.isIdentifier())
                    identifiers_.insert(token.text);
        std::string identifier;
        // GLSL reserves names with two underscores in a row.
        for (const char c : path)
            if (c != ']' && (isWordCharacter(c) || !identifier.ends_with('_')))
                identifier += isWordCharacter(c) ? c : '_';
        while (identifiers_.contains(identifier))
            identifier += '0';
        identifiers_.insert(unit_.spellings.keep(identifier));
        return identifier;
    }

    bool isRepeat(const Variable& variable, const Token& name) {
        // An input and an output may share a name if they are blocks or built-ins.
        const bool mayShare =
            variable.kind == Variable::Kind::Output && (!variable.members.empty() || variable.isStandIn);
        const auto [entry, isNew] = seen_.try_emplace(variable.name + (mayShare ? " out" : ""), variable);
        if (isNew)
            return false;
        const Variable& first = entry->second;
        const bool isAlike = first.kind == variable.kind && haveSameStructure(first.type, variable.type);
        if (isAlike && (context_.options.mergeDuplicates || awaitingSize_.erase(name.text) > 0))
            return true;
        diagnostics_.report(codes::declaration, variable.where, fmt::format("'{}' is declared twice", variable.name))
            .withNote(first.where, fmt::format("first declared here, as {}", first.type.spell()));
        // There is then no telling which of the two the code means.
        if (!isAlike) {
            unit_.faultyTokens.push_back(name);
            for (Variable& earlier : unit_.io.variables)
                earlier.isFaulty = earlier.isFaulty || earlier.name == variable.name;
        }
        return true;
    }

    std::string authorsName(std::string_view identifier) const {
        const auto original = context_.originals.find(identifier);
        return std::string(original != context_.originals.end() ? original->second : identifier);
    }

    std::string authorsPath(std::string_view path) const {
        std::string result;
        for (const Token& token : tokenize(path))
            result += authorsName(token.text);
        return result;
    }

    Diagnostic& fail(const Token& token, std::string message) {
        unit_.faultyTokens.push_back(token);
        return diagnostics_.report(codes::declaration, token.originIn(context_.source), std::move(message));
    }

    Unit& unit_;
    const LiftingContext& context_;
    Diagnostics& diagnostics_;
    const std::vector<Token> input_;
    FileScope scope_;
    WorkGroupReader workGroup_{unit_, scope_, context_.source};
    std::map<std::string, Variable> seen_;
    std::optional<ImplicitArrays> implicitArrays_;
    std::unordered_set<std::string_view> identifiers_;
    /// Arrays that were declared with no size, and will be again with one.
    std::unordered_set<std::string_view> awaitingSize_;
    std::uint64_t leafCount_ = 0;
};

} // namespace

void liftDeclarations(Unit& unit, const LiftingContext& context, Diagnostics& diagnostics) {
    DeclarationLifter(unit, context, diagnostics).run();
}

} // namespace shaderbake::glsl
