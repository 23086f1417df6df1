#include "formats/jme/signatures.h"

#include "base/codes.h"
#include "base/strings.h"
#include "formats/jme/codes.h"
#include "glsl/types.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {
namespace {

constexpr std::size_t mostMiddlewares = 64;

std::vector<const Json*> stringsAt(const Json& object, std::string_view key, Diagnostics& diagnostics) {
    std::vector<const Json*> strings;
    if (const Json* list = object.optional(key, Json::Kind::Array, diagnostics))
        for (const Json& item : list->items)
            if (item.expect(Json::Kind::String, diagnostics))
                strings.push_back(&item);
    return strings;
}

void addUnique(graph::Pin variable, std::string_view what, std::vector<graph::Pin>& list, Diagnostics& diagnostics) {
    if (!isIdentifier(variable.name))
        diagnostics.report(codes::badSignature, variable.where,
                           fmt::format("'{}' cannot be the name of {}", variable.name, what));
    else if (const graph::Pin* first = findNamed(list, variable.name))
        diagnostics.report(codes::badSignature, variable.where, fmt::format("'{}' is listed twice", variable.name))
            .withNote(first->where, "the first is here");
    else
        list.push_back(std::move(variable));
}

std::vector<graph::Pin> parseMeshLayout(const Json& layout, Diagnostics& diagnostics) {
    std::vector<graph::Pin> attributes;
    for (const Json& entry : layout.items) {
        if (!entry.expect(Json::Kind::String, diagnostics))
            continue;
        if (const auto type = glsl::ValueType::parse(entry.text); type && type->scalar != glsl::Scalar::Bool)
            addUnique({.name = entry.name, .type = entry.text, .where = entry.nameSpan}, "an attribute", attributes,
                      diagnostics);
        else
            diagnostics
                .report(codes::badSignature, entry.span,
                        fmt::format("attribute '{}' cannot be of type '{}'", entry.name, entry.text))
                .withHelp("give its GLSL type, such as float, vec3, ivec4 or mat4");
    }
    return attributes;
}

Signature parseSignature(const Json& json) {
    Diagnostics diagnostics;
    Signature signature{{.name = json.name, .where = json.nameSpan}};
    // It ends up in programs' names, and so in patterns and file names.
    if (json.name.empty() ||
        !std::ranges::all_of(json.name, [](char c) { return isWordCharacter(c) || c == '-' || c == '.' || c == '+'; }))
        diagnostics.report(codes::badSignature, json.nameSpan, fmt::format("'{}' cannot name a signature", json.name))
            .withHelp("use letters, digits and _ - . +");
    if (json.expect(Json::Kind::Object, diagnostics)) {
        json.allowOnly("attributes middlewares targets domain programs", diagnostics);
        if (const Json* layout = json.optional("attributes", Json::Kind::Object, diagnostics))
            signature.attributes = parseMeshLayout(*layout, diagnostics);
        if (json.find("targets"))
            signature.targets.emplace();
        for (const Json* target : stringsAt(json, "targets", diagnostics))
            addUnique({.name = target->text, .where = target->span}, "a target", *signature.targets, diagnostics);
        signature.domain = json.optional("domain", Json::Kind::String, diagnostics);
        signature.middlewares = stringsAt(json, "middlewares", diagnostics);
        if (signature.middlewares.size() > mostMiddlewares) {
            diagnostics.report(
                shaderbake::codes::overLimit, signature.middlewares[mostMiddlewares]->span,
                fmt::format("this signature has more than the limit of {} middlewares", mostMiddlewares));
            signature.middlewares.clear();
        }
        for (const Json* pattern : stringsAt(json, "programs", diagnostics))
            signature.programs.push_back(pattern->text);
    }
    signature.faults = diagnostics.sorted();
    return signature;
}

} // namespace

std::vector<Signature> parseSignatures(const Json* project, Diagnostics& diagnostics) {
    std::vector<Signature> signatures;
    const Json* all = project ? project->optional("signatures", Json::Kind::Object, diagnostics) : nullptr;
    for (const Json& json : all ? std::span(all->items) : std::span<const Json>()) {
        if (const Signature* first = findNamed(signatures, json.name))
            diagnostics
                .report(codes::badSignature, json.nameSpan,
                        fmt::format("there are two signatures named '{}'", json.name))
                .withNote(first->where, "the first is here");
        else
            signatures.push_back(parseSignature(json));
    }
    return signatures;
}

} // namespace shaderbake::jme
