// SARIF 2.1.0, within the subset that GitHub's code scanning accepts. GitHub refuses the whole file if one result
// has no location, or if it is over a limit.
#include "base/json_writer.h"
#include "base/strings.h"
#include "report/baseline.h"
#include "report/message_parts.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace shaderbake {
namespace {

constexpr std::size_t mostSarifResults = 25'000, mostRelatedLocations = 100;

std::string uriOf(std::string_view path) {
    std::string uri = path.starts_with('/') ? "file://" : "";
    if (const bool hasDrive = path.find(":/") == 1; hasDrive) {
        uri = fmt::format("file:///{}:", path[0]);
        path.remove_prefix(2);
    }
    for (const char c : path) {
        const bool isPlain = isWordCharacter(c) || std::string_view("/.-~!").find(c) != std::string_view::npos;
        uri += isPlain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return uri;
}

/// The diagnostic's own location, or else that of a note. Null if it is about no file.
const Location* primaryLocation(const Diagnostic& diagnostic) {
    if (!diagnostic.location.file.empty())
        return &diagnostic.location;
    for (const Note& note : diagnostic.notes)
        if (!note.location.file.empty())
            return &note.location;
    return nullptr;
}

void writeSarifLocation(JsonWriter& json, const Location& location) {
    json.key("physicalLocation").object().key("artifactLocation").object().field("uri", uriOf(location.file)).end();
    // GitHub needs a line to show an alert, so the first one stands for the whole file.
    json.key("region").object().field("startLine", std::max<std::uint32_t>(location.line, 1));
    if (location.line > 0)
        json.field("startColumn", location.column).field("endColumn", location.column + location.length);
    json.end().end();
}

/// In SARIF's messages, braces are placeholders and square brackets make links.
void writeSarifText(JsonWriter& json, std::string_view key, std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        if (c == '{' || c == '}' || c == '[' || c == ']')
            escaped += c == '[' || c == ']' ? '\\' : c;
        escaped += c;
    }
    json.key(key).object(JsonWriter::Layout::Line).field("text", escaped).end();
}

void writeSarifResult(JsonWriter& json, const Diagnostic& diagnostic, std::size_t rule) {
    json.object()
        .field("ruleId", diagnostic.code->name)
        .field("ruleIndex", rule)
        .field("level", nameOf(diagnostic.severity));
    writeSarifText(json, "message", fullMessage(diagnostic));
    writeSarifLocation(json.key("locations").array().object(JsonWriter::Layout::Line), *primaryLocation(diagnostic));
    json.end().end().key("relatedLocations").array();
    std::size_t id = 0;
    for (const Note& note : diagnostic.notes) {
        // Every note is also part of the message, so those left out here are not lost.
        if (note.location.file.empty() || id == mostRelatedLocations)
            continue;
        writeSarifLocation(json.object(JsonWriter::Layout::Line).field("id", id++), note.location);
        writeSarifText(json, "message", note.message);
        json.end();
    }
    json.end()
        .key("partialFingerprints")
        .object(JsonWriter::Layout::Line)
        .field("shaderbake/v1", fingerprintOf(diagnostic).hex())
        .end()
        .end();
}

/// What is said about the run as a whole goes into notifications, which need no location.
void writeSarifInvocation(JsonWriter& json, std::span<const Diagnostic* const> placeless, std::size_t omitted) {
    const bool failed = std::ranges::count(placeless, Severity::Error, &Diagnostic::severity) > 0;
    json.key("invocations").array().object().key("executionSuccessful").boolean(!failed);
    json.key("toolExecutionNotifications").array();
    for (const Diagnostic* diagnostic : placeless) {
        json.object().key("descriptor").object(JsonWriter::Layout::Line).field("id", diagnostic->code->name).end();
        writeSarifText(json.field("level", nameOf(diagnostic->severity)), "message", fullMessage(*diagnostic));
        json.end();
    }
    if (omitted > 0) {
        writeSarifText(json.object().field("level", nameOf(Severity::Warning)), "message",
                       fmt::format("{} left out; --message-format json has them all", countOf(omitted, "result")));
        json.end();
    }
    json.end().end().end();
}

void writeSarifTool(JsonWriter& json, std::span<const Code* const> rules, std::string_view version) {
    json.key("tool").object().key("driver").object().field("name", "shaderbake").field("version", version);
    json.key("rules").array();
    for (const Code* rule : rules) {
        writeSarifText(json.object(JsonWriter::Layout::Line).field("id", rule->name), "shortDescription",
                       rule->summary);
        json.end();
    }
    json.end().end().end();
}

} // namespace

std::string formatAsSarif(std::span<const Diagnostic> diagnostics, std::string_view toolVersion) {
    std::vector<const Diagnostic*> results, placeless;
    for (const Diagnostic& diagnostic : diagnostics)
        (primaryLocation(diagnostic) ? results : placeless).push_back(&diagnostic);
    const std::size_t omitted = results.size() - std::min(results.size(), mostSarifResults);
    if (omitted > 0) {
        std::ranges::stable_sort(results, std::greater{}, &Diagnostic::severity);
        results.resize(mostSarifResults);
    }

    JsonWriter json;
    json.object().field("$schema", "https://json.schemastore.org/sarif-2.1.0.json").field("version", "2.1.0");
    json.key("runs").array().object().field("columnKind", "unicodeCodePoints").key("results").array();
    std::vector<const Code*> rules;
    for (const Diagnostic* diagnostic : results) {
        const auto rule = static_cast<std::size_t>(std::ranges::find(rules, diagnostic->code) - rules.begin());
        if (rule == rules.size())
            rules.push_back(diagnostic->code);
        writeSarifResult(json, *diagnostic, rule);
    }
    json.end();
    if (!placeless.empty() || omitted > 0)
        writeSarifInvocation(json, placeless, omitted);
    writeSarifTool(json, rules, toolVersion);
    return json.end().end().end().take() + "\n";
}

} // namespace shaderbake
