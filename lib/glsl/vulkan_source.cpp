#include "glsl/vulkan_source.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/codes.h"
#include "glsl/items.h"
#include "glsl/legibility.h"
#include "glsl/reachability.h"
#include "glsl/unit_writer.h"
#include "glsl/words.h"
#include "glsl/work_group.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace shaderbake::glsl {
namespace {

/// Those that extensions bring, and parseDeclaration does not know.
bool isExtensionQualifier(const Token& word) {
    return word.text.size() > 5 &&
           isOneOf(word.text, "pervertexEXT pervertexNV perprimitiveEXT perprimitiveNV perviewNV taskNV nonuniformEXT "
                              "devicecoherent queuefamilycoherent workgroupcoherent subgroupcoherent "
                              "shadercallcoherent nonprivate __explicitInterpAMD");
}

std::size_t endOfQualifiers(Tokens item) {
    std::size_t at = 0;
    for (; at + 1 < item.size(); ++at) {
        if (item[at].is("layout"))
            at = closingBracket(item, at + 1);
        else if (!isQualifier(item[at].text) && !isExtensionQualifier(item[at]))
            break;
    }
    return std::min(at, item.size() - 1);
}

bool hasLayoutItem(const DeclarationSyntax& syntax, std::string_view names) {
    return std::ranges::any_of(syntax.layout,
                               [&](Tokens item) { return !item.empty() && isOneOf(item[0].text, names); });
}

std::optional<Variable::Kind> kindOfOpaqueType(std::string_view type) {
    using enum Variable::Kind;
    if (type == "sampler" || type == "samplerShadow")
        return Sampler;
    for (const std::string_view prefix : {"", "i", "u", "f16", "i64", "u64"}) {
        const std::string_view rest = type.starts_with(prefix) ? type.substr(prefix.size()) : "";
        for (const auto& [family, kind] : {std::pair{"sampler", Texture},
                                           {"texture", SeparateTexture},
                                           {"image", Image},
                                           {"subpassInput", InputAttachment},
                                           {"accelerationStructure", AccelerationStructure}})
            if (rest.starts_with(family))
                return kind;
    }
    return std::nullopt;
}

std::optional<Variable::Kind> kindInVulkan(const DeclarationSyntax& syntax) {
    using enum Variable::Kind;
    const bool isBuiltin = syntax.type.text.starts_with("gl_") ||
                           (!syntax.declarators.empty() && syntax.declarators[0].name.text.starts_with("gl_"));
    // These are reached through addresses, and have no binding.
    if (isBuiltin || hasLayoutItem(syntax, "buffer_reference shaderRecordEXT shaderRecordNV descriptor_heap"))
        return std::nullopt;
    if (syntax.has("uniform") && isBlock(syntax))
        return hasLayoutItem(syntax, "push_constant") ? PushConstants : UniformBlock;
    if (syntax.declarators.empty() && !isBlock(syntax))
        return std::nullopt;
    if (syntax.has("uniform"))
        return kindOfOpaqueType(syntax.type.text);
    if (syntax.has("buffer") && isBlock(syntax))
        return StorageBuffer;
    return syntax.has("in") ? std::optional(Input) : syntax.has("out") ? std::optional(Output) : std::nullopt;
}

/// `in vec3 a, b;` as two declarations, so that each can be given its own number.
std::vector<Token> withOneDeclaratorEach(Tokens code) {
    std::vector<Token> result;
    result.reserve(code.size());
    for (const Tokens item : splitItems(code)) {
        const std::size_t type = endOfQualifiers(item);
        const bool isInterface = item.back().is(';') && std::ranges::count(item, "{", &Token::text) == 0 &&
                                 std::ranges::any_of(item.first(type), [](const Token& word) {
                                     return isOneOf(word.text, "uniform in out");
                                 });
        std::size_t name = type + 1;
        while (name < item.size() && item[name].is('['))
            name = closingBracket(item, name) + 1;
        if (!isInterface || name + 1 >= item.size()) {
            result.insert(result.end(), item.begin(), item.end());
            continue;
        }
        for (const Tokens declarator : splitOutsideBrackets(item.subspan(name, item.size() - name - 1), ",")) {
            for (const Tokens part : {item.first(name), declarator, item.last(1)})
                result.insert(result.end(), part.begin(), part.end());
        }
    }
    return result;
}

class InterfaceReader {
public:
    InterfaceReader(Unit& unit, const MappedText& source, const VulkanSourceOptions& options, Diagnostics& diagnostics)
        : unit_(unit), source_(source), options_(options), diagnostics_(diagnostics) {}

    void run() {
        findReachedNames();
        for (const Tokens item : splitItems(unit_.code)) {
            const Tokens plain = withoutExtensionQualifiers(item);
            const auto syntax = plain.empty() ? std::nullopt : scope_.read(plain);
            workGroup_.read(plain, syntax);
            if (const auto kind = syntax ? kindInVulkan(*syntax) : std::nullopt)
                add(item, *syntax, *kind);
        }
    }

private:
    void findReachedNames() {
        const Names names = resolveNames(unit_.code);
        const std::vector<bool> isReachable = findReachable(unit_.code, names);
        for (const Function& function : names.functions)
            for (std::size_t i = function.open; i < std::min(function.close, isReachable.size()) && isReachable[i]; ++i)
                if (const Symbol* symbol = names.symbolAt(i);
                    names.isName(i) && (!symbol || symbol->depth == 0 || symbol->kind == Symbol::Kind::Member))
                    reached_.insert(unit_.code[i].text);
        if (const Function* main = findNamed(names.functions, "main");
            main && unit_.stage == Stage::Vertex && std::ranges::count(unit_.code, "gl_Position", &Token::text) == 0)
            unit_.io.mainWithoutPosition = unit_.code[main->nameToken].originIn(source_);
    }

    Tokens withoutExtensionQualifiers(Tokens item) {
        if (!item.back().is(';') || std::ranges::none_of(item, isExtensionQualifier))
            return item;
        std::vector<Token>& copy = copies_.emplace_back(item.begin(), item.end());
        std::erase_if(copy, isExtensionQualifier);
        return copy;
    }

    void add(Tokens item, const DeclarationSyntax& syntax, Variable::Kind kind) {
        Declarator declarator = syntax.declarators.empty() ? Declarator{} : syntax.declarators[0];
        const Token& name = isBlock(syntax) ? syntax.type : declarator.name;
        Variable variable{.kind = kind,
                          .name = std::string(name.text),
                          .location = numberIn(syntax, "location"),
                          .binding = numberIn(syntax, "binding"),
                          .set = numberIn(syntax, "set"),
                          .component = numberIn(syntax, "component").value_or(0),
                          .isReadOnly = isDeclaredReadOnly(syntax),
                          .mentioned = true,
                          .reached = reached_.contains(declarator.name.text),
                          .where = name.originIn(source_),
                          .inputAttachmentIndex = numberIn(syntax, "input_attachment_index").value_or(0),
                          .stage = unit_.stage};
        if (isPerVertex(item, syntax, kind) && !declarator.dimensions.empty())
            declarator.dimensions.erase(declarator.dimensions.begin());
        std::vector<TypeFault> leftToCompiler;
        variable.type = scope_.typeOf(syntax, declarator, leftToCompiler);
        if (std::ranges::count(variable.type.dimensions, 0U) > 0) {
            variable.isUnbounded = variable.isUniform();
            variable.type.dimensions.clear();
        } else if (variable.type.arraySize() > limits::descriptors) {
            diagnostics_.report(
                codes::declaration, variable.where,
                fmt::format("'{}' has more than {}", variable.name, countOf(limits::descriptors, "element")));
            variable.type.dimensions.clear();
        }
        for (const Token& word : syntax.qualifiers)
            variable.interpolation.read(word.text);
        if (isBlock(syntax))
            readMembers(syntax, variable);

        const auto start = static_cast<std::size_t>(item.data() - unit_.code.data());
        const std::size_t position = start + endOfQualifiers(item);
        if (kind == Variable::Kind::PushConstants && options_.lowersPushConstants) {
            variable.kind = Variable::Kind::UniformBlock;
            for (Token& word : std::span(unit_.code).subspan(start, position - start))
                word.text = word.is("push_constant") || word.is("std430") ? "std140" : word.text;
        }
        unit_.declarations.push_back({position, unit_.io.variables.size(), 1, {}, {}, syntax.type, name});
        unit_.io.variables.push_back(std::move(variable));
    }

    void readMembers(const DeclarationSyntax& block, Variable& variable) {
        for (const Field& field : variable.type.fields)
            variable.reached = variable.reached || (block.declarators.empty() && reached_.contains(field.name));
        if (variable.isUniform())
            return;
        variable.members = spell(block.members);
        if (const auto members = membersOf(block.members); !variable.location && !members.empty())
            variable.location = numberIn(members[0], "location");
    }

    bool isPerVertex(Tokens item, const DeclarationSyntax& syntax, Variable::Kind kind) const {
        const Stage stage = unit_.stage;
        if (kind == Variable::Kind::Output)
            return (stage == Stage::TessControl || stage == Stage::Mesh) && !syntax.has("patch");
        const bool readsMany =
            (stage > Stage::Vertex && stage < Stage::Fragment) ||
            std::ranges::any_of(item, [](const Token& t) { return t.text.starts_with("pervertex"); });
        return kind == Variable::Kind::Input && readsMany && !syntax.has("patch");
    }

    /// Our own set and binding will hide the author's from the compiler, so a bad one must be reported here.
    std::optional<std::uint32_t> numberIn(const DeclarationSyntax& syntax, std::string_view name) {
        // Past these, glslang has no room for the number.
        const std::int64_t largest = name == "set" ? 62 : name == "binding" ? 65'534 : 4'094;
        std::optional<std::uint32_t> number;
        for (const Tokens item : syntax.layout) {
            if (item.size() < 3 || !item[0].is(name))
                continue;
            const std::int64_t value = scope_.integerValue(item.subspan(2)).value_or(-1);
            if (value >= 0 && value <= largest)
                number = static_cast<std::uint32_t>(value);
            else
                diagnostics_.report(codes::declaration, item[2].originIn(source_),
                                    fmt::format("{} must be a constant from 0 to {}", name, largest));
        }
        return number;
    }

    Unit& unit_;
    const MappedText& source_;
    const VulkanSourceOptions& options_;
    Diagnostics& diagnostics_;
    /// The scope points into these.
    std::deque<std::vector<Token>> copies_;
    FileScope scope_;
    WorkGroupReader workGroup_{unit_, scope_, source_};
    std::unordered_set<std::string_view> reached_;
};

class AuthoredWriter final : UnitWriter {
public:
    AuthoredWriter(Unit& written, std::span<const Placement> given) : UnitWriter(written, given) {}

    Output run(ClipSpace clipSpace) {
        const Version version = unit.dialect.version;
        output.directives.emplace_back(version.directive(), Token{});
        // Our qualifiers need these.
        if (!version.atLeast(420, 0))
            for (const std::string_view name : {"GL_ARB_shading_language_420pack", "GL_ARB_separate_shader_objects"})
                addExtension(name, "enable", {});
        for (const auto& [name, behavior] : unit.extensions)
            if (!name.text.starts_with("GL_GOOGLE_") && !name.is("GL_ARB_shading_language_include"))
                output.directives.emplace_back(fmt::format("#extension {} : {}", name.text, behavior), name);
        addInvariantPragma();
        for (const Token& word : unit.spirvPragmas)
            output.directives.emplace_back(fmt::format("#pragma {}", word.text), word);
        writeCode();
        if (clipSpace == ClipSpace::FromOpenGl)
            convertClipSpace(0);
        return std::move(output);
    }

private:
    /// Of two layout qualifiers the later counts, so ours need not replace the author's.
    void writeDeclaration(const Declaration& declaration, const Variable& variable,
                          const Placement& placement) override {
        if (variable.kind == Variable::Kind::PushConstants)
            return;
        if (variable.isUniform())
            write(fmt::format("layout(set = 0, binding = {})", placement.number.value()), declaration.name);
        else if (!variable.location)
            write(fmt::format("layout(location = {})", placement.number.value()), declaration.name);
        if (!placement.interpolation.empty())
            write(placement.interpolation[0].spell(), declaration.name);
    }
};

} // namespace

std::optional<Version> versionIn(Tokens line) {
    if (line.size() < 3 || line.size() > 4 || (line.size() == 4 && !isOneOf(line[3].text, "es core compatibility")))
        return std::nullopt;
    const bool isEs = line[2].is("100") || line.back().is("es");
    return Version::parse(std::string(line[2].text) + (isEs ? "es" : ""));
}

Unit analyzeVulkan(Preprocessed preprocessed, const MappedText& source, const VulkanSourceOptions& options,
                   Diagnostics& diagnostics) {
    const auto version = preprocessed.versionLines.empty() ? std::nullopt : versionIn(preprocessed.versionLines[0]);
    Unit unit{.stage = options.stage,
              .dialect = {version.value_or(options.version), true},
              .extensions = std::move(preprocessed.extensions),
              .invariantAll = preprocessed.invariantAll,
              .spellings = std::move(preprocessed.spellings),
              .isAsAuthored = true,
              .spirvPragmas = std::move(preprocessed.spirvPragmas)};
    if (!isLegible(preprocessed.tokens, source, diagnostics))
        return unit;
    unit.code = withOneDeclaratorEach(preprocessed.tokens);
    InterfaceReader(unit, source, options, diagnostics).run();
    return unit;
}

Output writeAsAuthored(Unit& unit, std::span<const Placement> placements, ClipSpace clipSpace) {
    return AuthoredWriter(unit, placements).run(clipSpace);
}

} // namespace shaderbake::glsl
