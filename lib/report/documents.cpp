#include "base/json_writer.h"
#include "base/strings.h"
#include "report/baseline.h"
#include "report/message_parts.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

void writePlace(JsonWriter& json, const Location& location) {
    json.field("file", location.file)
        .field("line", location.line)
        .field("column", location.column)
        .field("length", location.length);
}

std::string uriOf(std::string_view path) {
    std::string uri = path.starts_with('/') ? "file://" : "";
    for (const char c : path) {
        const bool isPlain = isWordCharacter(c) || std::string_view("/.-~!").find(c) != std::string_view::npos;
        uri += isPlain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return uri;
}

void writeSarifLocation(JsonWriter& json, const Location& location) {
    json.key("physicalLocation").object().key("artifactLocation").object().field("uri", uriOf(location.file)).end();
    if (location.line > 0)
        json.key("region")
            .object()
            .field("startLine", location.line)
            .field("startColumn", location.column)
            .field("endColumn", location.column + location.length)
            .end();
    json.end();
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
    json.key("locations").array();
    if (!diagnostic.location.file.empty()) {
        writeSarifLocation(json.object(JsonWriter::Layout::Line), diagnostic.location);
        json.end();
    }
    json.end().key("relatedLocations").array();
    std::size_t id = 0;
    for (const Note& note : diagnostic.notes) {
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

} // namespace

std::string formatAsJson(std::span<const Diagnostic> diagnostics) {
    JsonWriter json;
    json.object().field("version", 1).key("diagnostics").array();
    for (const Diagnostic& diagnostic : diagnostics) {
        json.object()
            .field("code", diagnostic.code->name)
            .field("severity", nameOf(diagnostic.severity))
            .field("message", diagnostic.message);
        writePlace(json, diagnostic.location);
        json.field("help", diagnostic.help)
            .field("program", diagnostic.program)
            .field("setting", diagnostic.setting)
            .field("reproduce", diagnostic.reproduce);
        json.key("alsoIn").array(JsonWriter::Layout::Line);
        for (const std::string& program : diagnostic.alsoIn)
            json.string(program);
        json.end().key("notes").array();
        for (const Note& note : diagnostic.notes) {
            writePlace(json.object(JsonWriter::Layout::Line).field("message", note.message), note.location);
            json.end();
        }
        json.end().end();
    }
    return json.end().end().take() + "\n";
}

std::string formatAsSarif(std::span<const Diagnostic> diagnostics, std::string_view toolVersion) {
    JsonWriter json;
    json.object().field("$schema", "https://json.schemastore.org/sarif-2.1.0.json").field("version", "2.1.0");
    json.key("runs").array().object().field("columnKind", "unicodeCodePoints").key("results").array();
    std::vector<const Code*> rules;
    for (const Diagnostic& diagnostic : diagnostics) {
        const auto rule = static_cast<std::size_t>(std::ranges::find(rules, diagnostic.code) - rules.begin());
        if (rule == rules.size())
            rules.push_back(diagnostic.code);
        writeSarifResult(json, diagnostic, rule);
    }
    json.end()
        .key("tool")
        .object()
        .key("driver")
        .object()
        .field("name", "shaderbake")
        .field("version", toolVersion)
        .key("rules")
        .array();
    for (const Code* rule : rules) {
        writeSarifText(json.object(JsonWriter::Layout::Line).field("id", rule->name), "shortDescription",
                       rule->summary);
        json.end();
    }
    return json.end().end().end().end().end().end().take() + "\n";
}

} // namespace shaderbake
