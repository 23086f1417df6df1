#include "formats/iris/engine_builds.h"

#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/environment.h"
#include "glsl/constant.h"
#include "glsl/demote_constants.h"
#include "glsl/modernize.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::iris {
namespace {

using glsl::Token;

/// Only these old lookups are renamed. The others work for as long as the driver has them.
std::string renamedLookup(std::string_view name) {
    return isOneOf(name, "texture2D texture3D texture2DLod texture3DLod texture2DProj texture3DProj texture2DGrad "
                         "texture2DGradARB texture3DGrad texelFetch2D texelFetch3D textureSize2D shadow2D shadow2DLod")
               ? glsl::modernLookup(name)
               : "";
}

/// With a literal index, each gl_FragData becomes an output of its own.
void declareFragmentOutputs(EngineStage& stage) {
    std::vector<Token>& code = stage.code.tokens;
    std::vector<Token> declarations;
    std::set<std::int64_t> declared;
    for (std::size_t i = 0; i < code.size(); ++i) {
        const bool isIndexed = code[i].is("gl_FragData") && i + 3 < code.size() && code[i + 1].is('[') &&
                               code[i + 2].kind == glsl::TokenKind::Number && code[i + 3].is(']');
        if (!isIndexed && !code[i].is("gl_FragColor"))
            continue;
        const std::int64_t index =
            isIndexed ? glsl::parseNumber(code[i + 2].text).value_or(glsl::Constant{}).integer : 0;
        if (declared.insert(index).second)
            stage.code.spellings.append(
                declarations, fmt::format("layout(location = {0}) out vec4 iris_FragData{0};", index), code[i]);
        code[i].text = stage.code.spellings.keep(fmt::format("iris_FragData{}", index));
        for (std::size_t blank = 1; isIndexed && blank <= 3; ++blank)
            code[i + blank].erase();
    }
    code.insert(code.begin(), declarations.begin(), declarations.end());
}

void upgradeStorageQualifiers(std::span<Token> code, glsl::Stage stage) {
    for (Token& token : code)
        if (token.is("attribute") || token.is("varying"))
            token.text = token.is("varying") && stage == glsl::Stage::Vertex ? "out" : "in";
}

/// Old packs have variables called `texture` and `sample`.
void renameReservedWords(std::span<Token> code) {
    for (std::size_t i = 0; i + 1 < code.size(); ++i)
        if ((code[i].is("texture") || code[i].is("sample")) && !code[i + 1].is('(') && !code[i + 1].isIdentifier())
            code[i].text = code[i].is("texture") ? "iris_renamed_texture" : "iris_renamed_sample";
}

/// Iris renames a sampler called `gcolor` or `texture` to `gtexture`, so declaring either declares that too.
void resolveAtlasAlias(std::span<Token> code) {
    const auto isDeclared = [&](std::string_view name) {
        return std::ranges::adjacent_find(code, [&](const Token& type, const Token& token) {
                   return token.is(name) && glsl::isSamplerType(type.text);
               }) != code.end();
    };
    const std::string_view declared = isDeclared("gtexture")  ? ""
                                      : isDeclared("gcolor")  ? "gcolor"
                                      : isDeclared("texture") ? "texture"
                                                              : "";
    for (Token& token : code)
        if (!declared.empty() && token.is("gtexture"))
            token.text = declared;
}

/// Iris prints the code anew from its syntax tree, in which `1f` is 1.0 and `float32_t` is float.
void respellAsPrinted(EngineStage& stage) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> sizedTypes{{{"float32_t", "float"},
                                                                                       {"int32_t", "int"},
                                                                                       {"uint32_t", "uint"},
                                                                                       {"f32vec", "vec"},
                                                                                       {"i32vec", "ivec"},
                                                                                       {"u32vec", "uvec"}}};
    for (Token& token : stage.code.tokens) {
        const std::string_view text = token.text;
        if (token.kind == glsl::TokenKind::Number) {
            if (const std::size_t end = text.find_first_not_of("0123456789");
                end != std::string_view::npos && isOneOf(text.substr(end), "f F"))
                token.text = stage.code.spellings.keep(fmt::format("{}.0", text.substr(0, end)));
        } else if (text.find("32") != std::string_view::npos) {
            for (const auto& [sized, plain] : sizedTypes)
                if (text == sized || (text.starts_with(sized) && isOneOf(text.substr(sized.size()), "2 3 4")))
                    token.text = stage.code.spellings.keep(fmt::format("{}{}", plain, text.substr(sized.size())));
        }
    }
}

/// The parser of Iris has these keywords even where GLSL has not. It never gets as far as renaming a `sample` there.
void reportKeywordsAsNames(const EngineStage& stage, Diagnostics& diagnostics) {
    const glsl::Tokens code = stage.code.tokens;
    const std::string_view keywords =
        stage.version.number >= 400 ? "precise buffer shared demote sample" : "precise buffer shared demote";
    for (std::size_t i = 1; i < code.size(); ++i)
        if (code[i - 1].isIdentifier() && isOneOf(code[i].text, keywords) && glsl::isBuiltinType(code[i - 1].text))
            diagnostics
                .report(codes::source, code[i].originIn(*stage.source),
                        fmt::format("Iris reads '{}' as a keyword here", code[i].text))
                .withHelp("choose another name");
}

void upgradeLegacyCode(EngineStage& stage) {
    resolveAtlasAlias(stage.code.tokens);
    if (stage.stage == Stage::Fragment)
        declareFragmentOutputs(stage);
    if (stage.stage == Stage::Vertex || stage.stage == Stage::Fragment)
        upgradeStorageQualifiers(stage.code.tokens, stage.stage);
    glsl::renameLookups(stage.code.tokens, stage.code.spellings, renamedLookup);
}

/// Sets the stage's version, and returns the profile as it was written. Nothing after reporting a fault.
std::optional<std::string_view> readVersion(EngineStage& stage, Diagnostics& diagnostics) {
    const std::vector<glsl::Tokens>& lines = stage.code.versionLines;
    const auto fail = [&](Span where, const char* message) {
        diagnostics.report(codes::source, where, message);
        return std::nullopt;
    };
    if (lines.empty())
        return fail(stage.source->origin(0, 0), "Iris refuses a stage with no #version");
    if (lines.size() > 1)
        return fail(stage.source->origin(glsl::textOf(lines[1])), "Iris refuses a stage with a second #version");
    const glsl::Tokens words = lines[0].subspan(2);
    stage.versionWhere = stage.source->origin(glsl::textOf(lines[0]));
    const auto version = glsl::Version::parse(words.empty() ? "" : words[0].text);
    const std::string_view profile = words.size() > 1 ? words[1].text : "";
    if (!version || version->es || (!profile.empty() && !isOneOf(profile, "core compatibility")))
        return fail(stage.versionWhere, "this is no version of desktop GLSL");
    stage.version = {std::max(version->number, lowestVersion)};
    return profile.empty() && version->number >= 150 ? "core" : profile;
}

/// The tokens after our prologue.
std::span<Token> authorsCode(EngineStage& stage) {
    const std::uint32_t start = stage.code.versionLines[0][0].offset;
    std::vector<Token>& code = stage.code.tokens;
    return {std::ranges::find_if(code, [&](const Token& token) { return token.offset >= start; }), code.end()};
}

class Patcher {
public:
    explicit Patcher(const Entry& entry)
        : isFullScreen_(entry.name.isDraw && !entry.name.drawsGeometry()),
          drawsLines_(entry.name.pass == "gbuffers_line"), hasVertexStage_(entry.stages.contains(Stage::Vertex)) {}

    void operator()(EngineStage& stage, Diagnostics& diagnostics) const {
        // Iris supplies that one itself, in GLSL 1.20.
        if (stage.stage == Stage::Vertex && !hasVertexStage_) {
            stage.version = {lowestVersion};
            upgradeLegacyCode(stage);
            return;
        }
        const auto profile = readVersion(stage, diagnostics);
        if (!profile)
            return;
        if (drawsLines_ && profile == "compatibility")
            diagnostics
                .report(
                    codes::source, stage.versionWhere,
                    "Iris leaves the profile of gbuffers_line as written, and its context has only the core profile")
                .withHelp("remove the word 'compatibility'");
        reportKeywordsAsNames(stage, diagnostics);
        respellAsPrinted(stage);
        if (profile == "core")
            reportFixedFunctionNames(stage, diagnostics);
        if (profile == "core" && isFullScreen_)
            upgradeStorageQualifiers({stage.code.tokens.data(), authorsCode(stage).data()}, stage.stage);
        else
            upgradeLegacyCode(stage);
        renameReservedWords(stage.code.tokens);
        glsl::demoteConstantsOfParameters(stage.code.tokens);
    }

private:
    /// Our prologue has declared every fixed-function name, with iris_ for gl_. In the core profile Iris supplies none
    /// to a full-screen pass, and to the others all but the product of the two matrices.
    void reportFixedFunctionNames(EngineStage& stage, Diagnostics& diagnostics) const {
        constexpr std::string_view prefix = "iris_";
        for (const Token& token : authorsCode(stage)) {
            if (isFullScreen_ ? !token.text.starts_with(prefix) : !token.is("iris_ModelViewProjectionMatrix"))
                continue;
            // The author's own iris_ names are reported as reserved.
            const Span where = token.originIn(*stage.source);
            if (where.text().starts_with(prefix))
                continue;
            const std::string name =
                where.text() == "ftransform" ? "ftransform" : "gl_" + std::string(token.text.substr(prefix.size()));
            diagnostics
                .report(codes::source, where,
                        fmt::format("in the core profile, Iris gives {} no '{}'",
                                    isFullScreen_ ? "a full-screen pass" : "a program", name))
                .withNote(stage.versionWhere,
                          "add 'compatibility' here, or use vaPosition, projectionMatrix and their kin");
        }
    }

    bool isFullScreen_, drawsLines_, hasVertexStage_;
};

} // namespace

void addEngineBuilds(Program& program, const Entry& entry, std::span<const Platform> platforms) {
    const bool needsMacOs = std::ranges::count(platforms, Platform::MacOs) > 0;
    const bool needsOthers = platforms.size() > (needsMacOs ? 1U : 0U);
    const Axis* axis = findNamed(program.axes, platformAxis);
    const Condition onMacOs =
        axis && axis->find(macPlatform)
            ? Condition{Condition::Kind::Equals, std::string(platformAxis), std::string(macPlatform)}
            : Condition::any({});
    EngineBuild build{.version = program.dialect.version,
                      .where = program.where,
                      .severity = needsOthers ? Severity::Error : Severity::Warning,
                      .when = Condition::negation(onMacOs),
                      .preprocessor = program.dialect.preprocessor,
                      .patchesVaryings = true,
                      .rewrite = Patcher(entry)};
    program.engineBuilds.push_back(build);

    build.severity = needsMacOs ? Severity::Error : Severity::Warning;
    if (needsMacOs) {
        build.platform = Platform::MacOs;
        build.when = {};
        build.pins = {{std::string(platformAxis), std::string(macPlatform)}};
    } else {
        // The pack's own branches for macOS are still compiled, but nothing is held against the rest of it.
        build.when = onMacOs;
    }
    program.engineBuilds.push_back(std::move(build));
}

} // namespace shaderbake::iris
