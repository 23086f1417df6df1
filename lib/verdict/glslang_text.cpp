#include "verdict/glslang_text.h"

#include "base/strings.h"
#include "glsl/demote_constants.h"
#include "glsl/items.h"
#include "glsl/modernize.h"
#include "glsl/printer.h"
#include "glsl/types.h"
#include "glsl/words.h"
#include "verdict/extensions.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shaderbake::verdict {
namespace {

void addExtensions(const EngineStage& stage, const EngineCompiler& compiler, glsl::Output& output) {
    const auto& aliases = compiler.program().dialect.repairs.extensionAliases;
    for (const auto& [name, behavior] : stage.code.extensions) {
        // Requiring one is a fault that the stage's rules report.
        if (lacksExtension(compiler.build().platform, name.text))
            continue;
        // glslang grants these in GLSL ES 3.00, but drivers only from 3.10.
        if (!stage.version.atLeast(0, 310) && behavior != "require" &&
            isOneOf(name.text, "GL_OES_gpu_shader5 GL_EXT_gpu_shader5"))
            continue;
        const bool driversHaveIt =
            behavior == "require" &&
            (stage.version.es ? name.is("GL_EXT_draw_buffers") : findDesktopExtension(name.text) != nullptr);
        const auto alias = std::ranges::find(aliases, name.text, &glsl::ExtensionAlias::extension);
        for (const std::string_view each :
             splitWords(alias != aliases.end() ? std::string_view(alias->replacements) : name.text))
            output.directives.emplace_back(fmt::format("#extension {} : {}", each, driversHaveIt ? "enable" : behavior),
                                           name);
    }
}

/// Drivers at most warn of 1.0f in GLSL 1.10.
void dropFloatSuffixes(std::span<glsl::Token> code) {
    for (glsl::Token& token : code)
        if (token.kind == glsl::TokenKind::Number && (token.text.ends_with('f') || token.text.ends_with('F')) &&
            token.text.find_first_of("xX") == std::string_view::npos &&
            token.text.find_first_of(".eE") != std::string_view::npos)
            token.text.remove_suffix(1);
}

/// Drivers take `vec3[12] samples` in GLSL 1.10, as `vec3 samples[12]`.
void moveArraySizesToNames(std::span<glsl::Token> code) {
    for (std::size_t open = 1; open < code.size(); ++open) {
        if (!code[open].is('[') || !glsl::isBuiltinType(code[open - 1].text))
            continue;
        if (const std::size_t name = closingBracket(code, open) + 1;
            name + 1 < code.size() && code[name].isIdentifier() && !code[name + 1].is('('))
            std::ranges::rotate(code.subspan(open, name + 1 - open), code.begin() + static_cast<std::ptrdiff_t>(name));
    }
}

/// Desktop drivers have these for integers in GLSL 1.10, though the language gained them only in 1.30.
void declareIntegerFunctions(std::vector<glsl::Token>& code, glsl::Spellings& spellings) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 5> functions{
        {{"abs", "int a"},
         {"sign", "int a"},
         {"min", "int a, int b"},
         {"max", "int a, int b"},
         {"clamp", "int a, int b, int c"}}};
    std::vector<glsl::Token> definitions;
    for (const auto& [name, parameters] : functions) {
        const auto isAuthorsOwn = [&, name = name](const glsl::Token& a, const glsl::Token& b) {
            return a.is("int") && b.is(name);
        };
        if (const auto use = std::ranges::find(code, name, &glsl::Token::text);
            use != code.end() && std::ranges::adjacent_find(code, isAuthorsOwn) == code.end())
            spellings.append(definitions, fmt::format("int {}({}) {{ return a; }}", name, parameters), *use);
    }
    code.insert(code.begin(), definitions.begin(), definitions.end());
}

/// glslang reserves these in every version, or too early.
void renameUnreservedWords(std::span<glsl::Token> code, glsl::Version version, glsl::Spellings& spellings) {
    for (const std::string_view word : {"common", "partition", "active", "filter", "shared"}) {
        const auto declares = [&](const glsl::Token& type, const glsl::Token& name) {
            return name.is(word) && glsl::isBuiltinType(type.text);
        };
        if (glsl::isLaterKeyword(word, {version}) || std::ranges::adjacent_find(code, declares) == code.end())
            continue;
        const std::string_view alias = spellings.keep(fmt::format("unreserved_{}", word));
        for (glsl::Token& token : code)
            if (token.is(word))
                token.text = alias;
    }
}

constexpr std::string_view hidingPrefix = "hiding_";

/// Some of the functions that come with GLSL 1.50 need an extension until 4.20.
bool isSurelyBuiltIn(std::string_view name, glsl::Version version) {
    const glsl::Version complete = version.number >= 420 ? version : glsl::Version{std::min(version.number, 140)};
    return glsl::isOriginalFunction(name) || glsl::isLaterFunction(name, complete);
}

/// On the desktop, a function of the author's hides all built-in ones of its name from there on. For glslang it is one
/// more overload, unless it has another name.
void hideBuiltinFunctions(std::span<glsl::Token> code, glsl::Version version, glsl::Spellings& spellings) {
    std::map<std::string_view, std::string_view> aliases;
    int depth = 0;
    for (std::size_t i = 1; i + 1 < code.size(); ++i) {
        depth += bracketStep(code[i - 1]);
        glsl::Token& name = code[i];
        if (!code[i + 1].is('(') || !name.isIdentifier() || code[i - 1].is('.'))
            continue;
        if (depth == 0 && code[i - 1].isIdentifier() && !aliases.contains(name.text) &&
            isSurelyBuiltIn(name.text, version))
            aliases[name.text] = spellings.keep(fmt::format("{}{}", hidingPrefix, name.text));
        if (const auto alias = aliases.find(name.text); alias != aliases.end())
            name.text = alias->second;
    }
}

/// jMonkeyEngine gives every filter functions for multisample textures, which glslang lacks before GLSL 1.50. With no
/// such uniform nothing can call them, and without them the rest is judged at its own version.
void dropUncallableMultisampleFunctions(std::vector<glsl::Token>& code) {
    const auto namesType = [](glsl::Tokens item) {
        return std::ranges::count(item, "sampler2DMS", &glsl::Token::text) > 0;
    };
    std::vector<glsl::Token> kept;
    for (const glsl::Tokens item : glsl::splitItems(code)) {
        if (!namesType(item))
            kept.insert(kept.end(), item.begin(), item.end());
        else if (glsl::functionNameOf(item).empty())
            return;
    }
    code = std::move(kept);
}

/// As after a function's closing brace. glslang allows that only from GLSL 4.60.
void dropEmptyDeclarations(std::span<glsl::Token> code) {
    bool isInFunction = false, isBetweenDeclarations = true;
    for (int depth = 0; glsl::Token & token : code) {
        if (depth == 0 && token.is(';') && isBetweenDeclarations) {
            token.erase();
            continue;
        }
        if (depth == 0 && token.is('{'))
            isInFunction = &token != code.data() && std::prev(&token)->is(')');
        depth += bracketStep(token);
        isBetweenDeclarations = depth == 0 && (token.is(';') || (token.is('}') && isInFunction));
    }
}

} // namespace

GlslangText::GlslangText(const EngineStage& stage, const EngineCompiler& compiler, glsl::Version version)
    : stage_(stage.stage), output_{{}, stage.code.tokens},
      hasMinimalLoops_(compiler.build().isWebGl && version.isLegacy()) {
    const bool keepsFixedFunction = stage.version.number < 140 && !version.es && version.number >= 140;
    output_.directives.emplace_back(keepsFixedFunction
                                        ? fmt::format("#version {} compatibility", std::max(version.number, 150))
                                        : version.directive(),
                                    glsl::Token{});
    addExtensions(stage, compiler, output_);
    const auto enablesMultisample = [](const glsl::Extension& e) { return e.name.is("GL_ARB_texture_multisample"); };
    if (!stage.version.atLeast(150, 0) && std::ranges::any_of(stage.code.extensions, enablesMultisample))
        dropUncallableMultisampleFunctions(output_.tokens);
    if (version != stage.version) {
        glsl::renameLookups(output_.tokens, spellings_, glsl::modernLookup);
        for (glsl::Token& token : output_.tokens)
            if (token.is("gl_InstanceIDARB"))
                token.text = "gl_InstanceID";
    }
    renameUnreservedWords(output_.tokens, stage.version, spellings_);
    if (!version.es)
        hideBuiltinFunctions(output_.tokens, stage.version, spellings_);
    if (version == glsl::Version{110} && compiler.build().platform == Platform::Desktop) {
        dropFloatSuffixes(output_.tokens);
        moveArraySizesToNames(output_.tokens);
        declareIntegerFunctions(output_.tokens, spellings_);
    }
    if (!compiler.build().isWebGl)
        dropEmptyDeclarations(output_.tokens);
    hasDemotedConstants_ = glsl::demoteUnfoldedConstants(output_.tokens, glsl::ConstantScopes::GlobalAndLocal);
    std::erase_if(output_.tokens, [](const glsl::Token& token) { return token.text.empty(); });
}

JudgeJob GlslangText::job() const {
    return {stage_, glsl::printForCompiler(output_), hasMinimalLoops_, hasDemotedConstants_};
}

std::vector<CompileFault> GlslangText::asDriversSeeThem(std::vector<CompileFault> faults) const {
    // Only SPIR-V before 1.5 needs the lane of subgroupBroadcast to be constant.
    std::erase_if(faults, [&](const CompileFault& fault) {
        return fault.subject == "id" && fault.text.starts_with("argument must be compile-time constant") &&
               std::ranges::count(output_.tokens, "subgroupBroadcast", &glsl::Token::text) > 0;
    });
    for (CompileFault& fault : faults)
        if (fault.subject.starts_with(hidingPrefix) && fault.text.starts_with("no matching overloaded"))
            fault.text = "no function of yours matches, and yours hide the built-in ones of that name; rename yours";
    return faults;
}

} // namespace shaderbake::verdict
