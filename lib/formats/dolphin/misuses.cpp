#include "formats/dolphin/misuses.h"

#include "base/strings.h"
#include "formats/dolphin/codes.h"
#include "formats/dolphin/foreign_words.h"
#include "formats/dolphin/interface.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::dolphin {
namespace {

class MisuseFinder {
public:
    MisuseFinder(const ShaderCode& code, std::span<const Property> given, Diagnostics& diagnostics)
        : code_(code), given_(given), diagnostics_(diagnostics) {}

    std::string run(const Draws& draws) {
        checkLineEnds();
        checkDirectives(draws.liveTokens());
        for (const Reading& reading : draws.readings()) {
            const glsl::Tokens tokens = reading.code.tokens;
            const glsl::Names names = glsl::resolveNames(tokens);
            for (std::size_t i = 0; i < tokens.size(); ++i)
                if (names.isUndeclared(i) && !code_.globals.contains(tokens[i].text) &&
                    !explained_.contains(tokens[i].text))
                    explain(tokens[i]);
        }
        return std::move(standIns_);
    }

private:
    void report(Span where, std::string message, std::string help) {
        diagnostics_.report(codes::surroundings, where, std::move(message)).withHelp(std::move(help));
    }

    void checkLineEnds() {
        const std::string& text = code_.file.text();
        const std::size_t first = std::min(text.find("//"), text.find('#'));
        if (code_.file.encoding() == Encoding::CarriageReturns && first != std::string::npos)
            diagnostics_
                .report(codes::encoding, Span{&code_.file, static_cast<std::uint32_t>(first), 1},
                        "lines here end in CR alone, so to Dolphin this one runs to the end of the file")
                .withHelp("save the file with LF or CRLF line ends");
    }

    void checkDirectives(const std::vector<bool>& live) {
        const glsl::Tokens tokens = code_.tokens;
        for (std::size_t start = 0; start + 1 < tokens.size(); ++start) {
            if (!tokens[start].startsDirective() || !live[start])
                continue;
            const glsl::Token& keyword = tokens[start + 1];
            if (keyword.is("version"))
                report(code_.origin(keyword),
                       "a custom shader cannot have a #version: Dolphin puts it after its own code",
                       "remove this line");
            const std::size_t end = isOneOf(keyword.text, "if elif") ? glsl::endOfLine(tokens, start) : start;
            for (std::size_t i = start + 2; i < end; ++i) {
                if (!tokens[i].is("CUSTOM_SHADER_API_VERSION") || tokens[i - 1].is("defined") ||
                    tokens[i - 2].is("defined"))
                    continue;
                report(code_.origin(tokens[i]),
                       "Dolphin defines CUSTOM_SHADER_API_VERSION as '1;', and the semicolon breaks this test",
                       "use #ifdef: the version has never been anything but 1");
                standIns_ += "#undef CUSTOM_SHADER_API_VERSION\n#define CUSTOM_SHADER_API_VERSION 1\n";
            }
        }
    }

    void standIn(const glsl::Token& use, std::string_view type, std::string_view dimension = {}) {
        explained_.insert(use.text);
        standIns_ += fmt::format("{} {}{};\n", type, use.text, dimension);
    }

    void explain(const glsl::Token& use) {
        const Span where = code_.origin(use);
        const std::string_view name = use.text;
        const auto undeclared = [&](std::string help) {
            report(where, fmt::format("undeclared identifier '{}'", name), std::move(help));
        };
        const Property* texture = name.starts_with("samp_") ? findNamed(given_, name.substr(5)) : nullptr;
        const Property* property = findNamed(given_, name);
        const std::span<const DataMember> members = dataMembers();
        if (name == "data" && where.text() != name && code_.mentionsPrefix("TEX_COORD")) {
            report(where, fmt::format("'{}' reads a variable named 'data', and there is none here", where.text()),
                   "name the CustomShaderData parameter 'data', and pass it to the functions that use TEX_COORDn");
            standIn(use, "CustomShaderData");
        } else if (texture && texture->type && texture->isEmptyTexture()) {
            diagnostics_
                .report(codes::surroundings, where,
                        fmt::format("Dolphin does not declare '{}', since the material gives it no texture", name))
                .withNote(texture->value->span, "the value is empty here")
                .withHelp(fmt::format("name a texture asset there, or put this under '#ifdef HAS_{}'", texture->name));
            standIn(use, fmt::format("uniform {}", texture->type->glsl));
        } else if (property && property->type && !isDolphinsOwn(name) && !isReserved(name)) {
            const bool isSampler = property->type->isSampler();
            undeclared(fmt::format("did you mean '{}{}'?", isSampler ? "samp_" : "custom_uniforms.", name));
            standIn(use, fmt::format("{}{}", isSampler ? "uniform " : "", property->type->glsl));
        } else if (const DataMember* member = findNamed(members, name); member && !isDolphinsOwn(name)) {
            undeclared(fmt::format("did you mean 'data.{}'?", name));
            standIn(use, member->type, member->dimension);
        }
    }

    const ShaderCode& code_;
    std::span<const Property> given_;
    Diagnostics& diagnostics_;
    WordSet explained_;
    std::string standIns_;
};

} // namespace

bool closesItsBraces(const ShaderCode& code, const Draws& draws, Diagnostics& diagnostics) {
    for (const Reading& reading : draws.readings()) {
        std::vector<const glsl::Token*> open;
        for (const glsl::Token& token : reading.code.tokens) {
            if (token.is('{'))
                open.push_back(&token);
            else if (token.is('}') && !open.empty())
                open.pop_back();
        }
        if (!open.empty() && !reading.failed) {
            diagnostics.report(codes::surroundings, code.origin(*open.back()), "this '{' is never closed");
            return false;
        }
    }
    return true;
}

std::string reportMisuses(const ShaderCode& code, const Draws& draws, std::span<const Property> given,
                          Diagnostics& diagnostics) {
    return MisuseFinder(code, given, diagnostics).run(draws);
}

} // namespace shaderbake::dolphin
