#include "base/json_writer.h"
#include "report/message_parts.h"

namespace shaderbake {
namespace {

void writePlace(JsonWriter& json, const Location& location) {
    json.field("file", location.file)
        .field("line", location.line)
        .field("column", location.column)
        .field("length", location.length);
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

} // namespace shaderbake
