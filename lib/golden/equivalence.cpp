#include "golden/equivalence.h"

#include "base/json.h"
#include "base/strings.h"

#include <algorithm>
#include <unordered_map>

namespace shaderbake::golden {
namespace {

/// The keys that every release has known. Some are left out at their defaults, so a golden without one of them
/// makes a claim: an input that gains "flat" has changed.
constexpr std::string_view originalReflectionKeys =
    "inputs outputs uniforms resources name type location arraySize flat storage binding offset arrayStride "
    "matrixStride initial kind size set msl hlsl buffer texture sampler b t s u";

bool extendsValue(const Json& golden, const Json& actual);

bool extendsObject(const Json& golden, const Json& actual) {
    const auto isKept = [&](const Json& member) {
        const Json* counterpart = actual.find(member.name);
        return counterpart && extendsValue(member, *counterpart);
    };
    const auto isExpected = [&](const Json& member) {
        return golden.find(member.name) || !isOneOf(member.name, originalReflectionKeys);
    };
    return std::ranges::all_of(golden.items, isKept) && std::ranges::all_of(actual.items, isExpected);
}

bool extendsArray(const Json& golden, const Json& actual) {
    auto next = golden.items.begin();
    for (const Json& element : actual.items) {
        if (next != golden.items.end() && extendsValue(*next, element))
            ++next;
        else if (actual.name != "resources" || !element.find("builtin"))
            return false;
    }
    return next == golden.items.end();
}

bool extendsValue(const Json& golden, const Json& actual) {
    if (golden.kind != actual.kind)
        return false;
    if (golden.kind == Json::Kind::Object)
        return extendsObject(golden, actual);
    return golden.kind == Json::Kind::Array ? extendsArray(golden, actual) : golden.text == actual.text;
}

/// An entry of a diagnostics.txt: "PLACE: SEVERITY: MESSAGE [CODE]", and the indented lines after it.
struct ListedFinding {
    std::string text;
    std::string_view code;

    /// Without its severity and code.
    std::string gist() const {
        std::string rest = text;
        for (const std::string& word :
             {std::string("error: "), std::string("warning: "), "[" + std::string(code) + "]"})
            if (const std::size_t at = rest.find(word); at < rest.find('\n'))
                rest.erase(at, word.size());
        return rest;
    }
};

std::vector<ListedFinding> readFindings(std::string_view listing) {
    std::vector<ListedFinding> findings;
    for (const std::string_view line : split(listing, '\n')) {
        if (line.empty())
            continue;
        const std::size_t open = line.rfind('[');
        if (!line.starts_with(' ') || findings.empty())
            findings.push_back(
                {"", open == std::string_view::npos ? "" : line.substr(open + 1, line.size() - open - 2)});
        findings.back().text.append(line).append("\n");
    }
    return findings;
}

/// Removes and returns the next word, quoted string or line break of a disassembly. Empty at its end.
/// Other blanks are skipped, because the indentation follows the width of the ids.
std::string_view takeAssemblyToken(std::string_view& text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    std::size_t length = 1;
    if (text.starts_with('"')) {
        while (length < text.size() && text[length] != '"')
            length += text[length] == '\\' ? 2U : 1U;
        ++length;
    } else if (!text.starts_with('\n')) {
        length = text.find_first_of(" \t\n");
    }
    const std::string_view token = text.substr(0, length);
    text.remove_prefix(token.size());
    return token;
}

} // namespace

bool extendsReflection(std::string_view golden, std::string_view actual) {
    const SourceFile goldenFile("", "", std::string(golden)), actualFile("", "", std::string(actual));
    Diagnostics ignored;
    const std::optional<Json> expected = parseJson(goldenFile, ignored), found = parseJson(actualFile, ignored);
    return expected && found && extendsValue(*expected, *found);
}

bool extendsDiagnostics(std::string_view golden, std::string_view actual) {
    constexpr std::string_view laterFindings =
        "unknown-uniform unknown-attribute sampler-kind unwritten-position iris-shared-memory";
    constexpr std::string_view onceHiddenByDeclarations =
        "glsl not-in-version stage-mismatch unfed-varying unwritten-varying unfed-uniform";
    constexpr std::string_view softened = "iris-property iris-directive iris-format iris-buffer-size";
    std::vector<ListedFinding> added = readFindings(actual);
    bool hadFaultyDeclaration = false;
    for (const ListedFinding& old : readFindings(golden)) {
        const auto kept = std::ranges::find_if(added, [&](const ListedFinding& now) {
            return now.text == old.text || (isOneOf(old.code, softened) && now.gist() == old.gist());
        });
        if (kept == added.end())
            return false;
        added.erase(kept);
        hadFaultyDeclaration = hadFaultyDeclaration || old.code == "glsl-declaration";
    }
    return std::ranges::all_of(added, [&](const ListedFinding& finding) {
        return isOneOf(finding.code, laterFindings) ||
               (hadFaultyDeclaration && isOneOf(finding.code, onceHiddenByDeclarations));
    });
}

bool isSameButForIds(std::string_view golden, std::string_view actual) {
    // Friendly names count as ids too, as some hold a number (%_struct_12, %param_0). Nothing is lost by that:
    // they are made from OpName, type and constant instructions, whose operands are compared.
    std::unordered_map<std::string_view, std::string_view> forward, backward;
    while (!golden.empty() || !actual.empty()) {
        const std::string_view expected = takeAssemblyToken(golden), found = takeAssemblyToken(actual);
        const bool agrees = expected.starts_with('%') && found.starts_with('%')
                                ? forward.try_emplace(expected, found).first->second == found &&
                                      backward.try_emplace(found, expected).first->second == expected
                                : expected == found;
        if (!agrees)
            return false;
    }
    return true;
}

} // namespace shaderbake::golden
