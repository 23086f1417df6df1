#include "glsl/respell.h"

#include "base/strings.h"
#include "glsl/legacy_builtins.h"
#include "glsl/places.h"
#include "glsl/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace shaderbake::glsl {
namespace {

/// "textureProjLod" for any spelling of it that ES has. Nothing for other names.
std::string neutralLookup(std::string_view name) {
    if (!name.starts_with("texture"))
        return {};
    name.remove_prefix(7);
    name.remove_prefix(name.starts_with("Cube") ? 4 : name.starts_with("2D") || name.starts_with("3D") ? 2 : 0);
    name.remove_suffix(name.ends_with("EXT") ? 3 : 0);
    return name.empty() || isOneOf(name, "Proj Lod Grad ProjLod ProjGrad") ? fmt::format("texture{}", name) : "";
}

class Respeller {
public:
    Respeller(const MappedText& text, Stage stage, Version version)
        : text_(text), places_(text.text()), tokens_(places_.tokens()), names_(places_.names()), stage_(stage),
          version_(version), edits_(text) {
        for (const Symbol& symbol : names_.symbols)
            if (symbol.kind == Symbol::Kind::Function || symbol.kind == Symbol::Kind::Macro)
                callables_.insert(symbol.name);
    }

    MappedText run() {
        for (const Symbol& symbol : names_.symbols)
            if (symbol.isInterface)
                readDeclaration(symbol);
        for (std::size_t i = 0; i < tokens_.size(); ++i)
            if (names_.isUndeclared(i))
                respellWord(i);
        if (stage_ == Stage::Fragment && std::ranges::all_of(outputs_, &FragmentOutput::isPlain)) {
            if (version_.isLegacy())
                removeOutputs();
            else
                declareOutputs();
        }
        return edits_.apply();
    }

private:
    struct FragmentOutput {
        const Symbol* symbol;
        Tokens statement;
        std::int64_t location;
        /// One vec4, declared by itself in every permutation.
        bool isPlain;
    };

    void readDeclaration(const Symbol& symbol) {
        const std::size_t first = places_.startOfStatement(symbol.token);
        const Tokens head = tokens_.subspan(first, symbol.token - first);
        const auto storage = std::ranges::find_if(head, [](const Token& t) { return t.is("in") || t.is("out"); });
        // A macro may stand for the qualifier, and make this an output.
        if (stage_ == Stage::Fragment && !head.empty() && callables_.contains(head[0].text))
            outputs_.push_back({&symbol, {}, 0, false});
        const auto invariant = std::ranges::find(head, "invariant", &Token::text);
        if (invariant != head.end() && stage_ == Stage::Fragment && version_.atLeast(420, 300))
            edits_.replace(invariant->text, "");
        if (storage == head.end())
            return;
        const Tokens layout =
            head[0].is("layout") ? head.first(std::min(closingBracket(head, 1) + 1, head.size())) : Tokens{};
        if (stage_ == Stage::Fragment && storage->is("out")) {
            const auto location = layout.empty()                                   ? std::ssize(outputs_)
                                  : layout.size() == 6 && layout[2].is("location") ? parseInteger(layout[4].text)
                                                                                   : std::nullopt;
            outputs_.push_back({&symbol, tokens_.subspan(first, head.size() + 2), location.value_or(0),
                                location && head.back().is("vec4") && tokens_[symbol.token + 1].is(';') &&
                                    !places_.isConditional(first) &&
                                    (outputs_.empty() || outputs_[0].statement.empty() ||
                                     outputs_[0].statement[0].is("layout") == !layout.empty())});
        } else if (version_.isLegacy()) {
            edits_.replace(storage->text, stage_ == Stage::Vertex && storage->is("in") ? "attribute" : "varying");
            if (!layout.empty() && !places_.isConditional(first))
                edits_.replace(textOf(layout), "");
            if (const auto smooth = std::ranges::find(head, "smooth", &Token::text); smooth != head.end())
                edits_.replace(smooth->text, "");
        }
    }

    void respellWord(std::size_t i) {
        const Token& word = tokens_[i];
        std::string spelling;
        if (word.is("gl_FragDepth") || word.is("gl_FragDepthEXT"))
            spelling = version_ == Version{100, true} ? "gl_FragDepthEXT" : "gl_FragDepth";
        else if (!version_.isLegacy() && (word.is("varying") || (word.is("attribute") && stage_ == Stage::Vertex)))
            spelling = word.is("varying") && stage_ == Stage::Vertex ? "out" : "in";
        else if (i + 1 < tokens_.size() && tokens_[i + 1].is('('))
            spelling = lookupAt(i);
        if (!spelling.empty() && !word.is(spelling) && !callables_.contains(spelling))
            edits_.replace(word.text, spelling);
    }

    std::string lookupAt(std::size_t call) const {
        std::string neutral = neutralLookup(tokens_[call].text);
        if (neutral.empty() || !version_.isLegacy())
            return neutral;
        const auto legacy = legacyLookup(neutral, samplerTypeOf(tokens_, names_, call), version_, stage_);
        return legacy && !legacy->givesVector ? legacy->name : "";
    }

    void removeOutputs() {
        const bool several = std::ranges::any_of(outputs_, [](const FragmentOutput& o) { return o.location != 0; });
        std::map<std::string_view, std::string> builtins;
        if (several)
            builtins["gl_FragColor"] = "gl_FragData[0]";
        for (const FragmentOutput& output : outputs_) {
            edits_.replace(textOf(output.statement), "");
            builtins[output.symbol->name] = several ? fmt::format("gl_FragData[{}]", output.location) : "gl_FragColor";
        }
        for (std::size_t i = 0; i < tokens_.size(); ++i) {
            const Symbol* symbol = names_.symbolAt(i);
            if (const auto builtin = builtins.find(tokens_[i].text);
                builtin != builtins.end() && (symbol ? symbol->isInterface : names_.isUndeclared(i)))
                edits_.replace(tokens_[i].text, builtin->second);
        }
    }

    /// The uses of gl_FragColor and gl_FragData by location. None if only preprocessing can tell what they are.
    std::map<std::int64_t, std::vector<Tokens>> builtinOutputs() const {
        std::map<std::int64_t, std::vector<Tokens>> uses;
        for (std::size_t i = 0; i < tokens_.size(); ++i) {
            if (i >= 2 && tokens_[i].is("out") && tokens_[i - 2].is("define"))
                return {};
            if (names_.isUndeclared(i) && tokens_[i].is("gl_FragColor")) {
                uses[0].push_back(tokens_.subspan(i, 1));
            } else if (names_.isUndeclared(i) && tokens_[i].is("gl_FragData")) {
                const auto location =
                    i + 3 < tokens_.size() && tokens_[i + 3].is(']') ? parseInteger(tokens_[i + 2].text) : std::nullopt;
                if (!location || (*location > 0 && places_.isConditional(i)))
                    return {};
                uses[*location].push_back(tokens_.subspan(i, 4));
            }
        }
        return uses;
    }

    void declareOutputs() {
        const auto builtins = builtinOutputs();
        const bool needsLocations = !builtins.empty() && (builtins.rbegin()->first > 0 || !outputs_.empty());
        for (const auto& [location, uses] : builtins) {
            const auto firstUse = static_cast<std::size_t>(uses[0].data() - tokens_.data());
            const auto user =
                std::ranges::find_if(names_.functions, [&](const Function& f) { return f.close > firstUse; });
            const auto declared = std::ranges::find(outputs_, location, &FragmentOutput::location);
            if (user == names_.functions.end() ||
                (declared == outputs_.end() && needsLocations && !version_.atLeast(330, 300)))
                continue;
            const std::size_t place = places_.outsideConditionals(places_.startOfStatement(user->nameToken));
            const std::string name =
                declared != outputs_.end() ? std::string(declared->symbol->name) : nameFor(location);
            MappedText declaration;
            if (declared == outputs_.end()) {
                declaration.append(fmt::format("{}out vec4 {};",
                                               needsLocations ? fmt::format("layout(location = {}) ", location) : "",
                                               name),
                                   uses[0][0].originIn(text_));
            } else if (declared->symbol->token > user->nameToken) {
                declaration.append(text_, textOf(declared->statement));
                edits_.replace(textOf(declared->statement), "");
            }
            declaration.endLine();
            edits_.insertBefore(tokens_[place].text, std::move(declaration));
            for (const Tokens use : uses)
                if (declared == outputs_.end() || !isShadowed(name))
                    edits_.replace(textOf(use), name);
        }
    }

    bool isShadowed(std::string_view name) const {
        return std::ranges::any_of(names_.symbols, [&](const Symbol& symbol) {
            return symbol.name == name && !symbol.isInterface && symbol.kind != Symbol::Kind::Member;
        });
    }

    std::string nameFor(std::int64_t location) const {
        std::string name = location == 0 ? "fragmentColor" : fmt::format("fragmentData{}", location);
        while (std::ranges::count(tokens_, name, &Token::text) > 0)
            name += "_0";
        return name;
    }

    const MappedText& text_;
    const Places places_;
    Tokens tokens_;
    const Names& names_;
    Stage stage_;
    Version version_;
    TextEdits edits_;
    std::set<std::string_view> callables_;
    std::vector<FragmentOutput> outputs_;
};

} // namespace

MappedText respell(const MappedText& text, Stage stage, Version version) {
    return Respeller(text, stage, version).run();
}

} // namespace shaderbake::glsl
