#include "formats/assembly/reader.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "compose/checks.h"
#include "compose/codes.h"
#include "formats/assembly/paths.h"
#include "formats/assembly/prologue.h"
#include "glsl/token.h"
#include "program/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::assembly {
namespace {

using enum Json::Kind;
using compose::Stage;

/// The last three are for luma.gl's host code, and have no bearing on the text.
constexpr std::string_view moduleKeys = "$schema name vs fs vertexShader fragmentShader dependencies defines inject "
                                        "deprecations uniforms getUniforms normalized";

/// JavaScript writes null where it has no value.
const Json* given(const Json& object, std::string_view key) {
    const Json* member = object.find(key);
    return member && member->kind != Null ? member : nullptr;
}

std::string_view textOf(const MappedText& text) {
    return trim(text.text());
}

} // namespace

std::span<const Json> membersAt(const Json& object, std::string_view key, Json::Kind kind, Diagnostics& diagnostics) {
    const Json* member = given(object, key);
    return member && member->expect(kind, diagnostics) ? std::span(member->items) : std::span<const Json>();
}

MappedText RecipeReader::readText(const Json& json) {
    if (json.kind == String)
        return json.mapped();
    if (json.kind != Object) {
        diagnostics_.report(codes::jsonShape, json.span,
                            fmt::format(R"('{}' must be a string, or {{"file": PATH}})", json.name));
        return {};
    }
    json.allowOnly("file", diagnostics_);
    const Json* path = json.required("file", String, diagnostics_);
    const SourceFile* file =
        path ? assets_.load(resolvePath(assets_, json.span.file->path(), path->text), path->span, diagnostics_)
             : nullptr;
    if (!file || bytes_ > limits::expandedBytes)
        return {};
    bytes_ += file->text().size();
    if (bytes_ > limits::expandedBytes)
        diagnostics_.report(codes::overLimit, path->span,
                            fmt::format("the files of this program are together larger than the limit of {} MiB",
                                        limits::expandedBytes / limits::mebibyte));
    return MappedText(*file);
}

/// Code that joins a stage has no say in its version.
MappedText RecipeReader::readCode(const Json* json) {
    MappedText code = json ? readText(*json) : MappedText();
    takeVersion(code, diagnostics_);
    return code;
}

std::optional<compose::ModuleUse> RecipeReader::readModule(const Json& json, std::string_view moreKeys) {
    std::optional<std::string> name;
    if (json.kind == Object && json.items.size() == 1 && json.items[0].name == "file") {
        if (const Json& path = json.items[0]; path.expect(String, diagnostics_))
            name = readModuleFile(resolvePath(assets_, json.span.file->path(), path.text), path.span);
    } else if (json.kind == Object) {
        name = readModuleObject(json, "", moreKeys);
    } else if (json.kind != String) {
        diagnostics_.report(codes::jsonShape, json.span, "a module must be an object, or the name of one");
    } else if (const auto files = findModuleFiles(assets_, json.span.file->path(), json.text); files.size() > 1) {
        diagnostics_
            .report(compose::codes::unknownModule, json.span,
                    fmt::format("module '{}' could be any of {}", json.text, join(files, ", ")))
            .withHelp("give its path");
    } else if (files.empty()) {
        name = notInFiles_.emplace_back(compose::ModuleUse{json.text, json.span}).name;
    } else {
        name = readModuleFile(files[0], json.span);
    }
    const Json* written = json.find("name");
    return name ? std::optional(compose::ModuleUse{*name, written ? written->span : json.span}) : std::nullopt;
}

std::optional<std::string> RecipeReader::readModuleFile(const std::string& path, Span reference) {
    const auto [entry, isNew] = moduleFiles_.try_emplace(path);
    const SourceFile* file = isNew ? assets_.load(path, reference, diagnostics_) : nullptr;
    const auto json = file ? parseJson(*file, diagnostics_) : std::nullopt;
    if (!json || !json->expect(Object, diagnostics_))
        return entry->second;
    // The name is noted first, for a dependency that leads back here.
    const std::string fileName = path.substr(path.rfind('/') + 1);
    const Json* name = json->find("name");
    entry->second = name ? name->text : fileName.substr(0, fileName.rfind(moduleSuffix));
    return entry->second = readModuleObject(*json, *entry->second, "");
}

std::optional<std::string> RecipeReader::readModuleObject(const Json& json, const std::string& fallbackName,
                                                          std::string_view moreKeys) {
    json.allowOnly(trim(fmt::format("{} {}", moduleKeys, moreKeys)), diagnostics_);
    const Json* name = fallbackName.empty() ? json.required("name", String, diagnostics_)
                                            : json.optional("name", String, diagnostics_);
    compose::Module module{.name = name ? name->text : fallbackName,
                           .where = name ? name->span : json.span,
                           .defines = readDefines(json),
                           .injections = readInjections(json),
                           .deprecations = readDeprecations(json)};
    if (name && name->text.empty())
        diagnostics_.report(codes::badValue, name->span, "a module's name cannot be empty");
    if (depth_ >= limits::nesting)
        diagnostics_.report(codes::overLimit, module.where,
                            fmt::format("modules depend on each other deeper than the limit of {}", limits::nesting));
    if (module.name.empty() || depth_ >= limits::nesting)
        return std::nullopt;
    for (const auto& [stage, oldKey] :
         {std::pair(Stage::Vertex, "vertexShader"), {Stage::Fragment, "fragmentShader"}}) {
        const Json* code = given(json, compose::prefixOf(stage));
        if (MappedText text = readCode(code ? code : given(json, oldKey)); !textOf(text).empty())
            module.code[stage] = std::move(text);
    }
    compose::reportOpenBrackets(module, diagnostics_);

    const std::size_t index = recipe_.library.size();
    recipe_.library.push_back(std::move(module));
    ++depth_;
    for (const Json& dependency : membersAt(json, "dependencies", Array, diagnostics_))
        if (auto use = readModule(dependency))
            recipe_.library[index].dependencies.push_back(std::move(*use));
    --depth_;
    return recipe_.library[index].name;
}

std::vector<compose::Definition> RecipeReader::readDefines(const Json& owner) {
    std::vector<compose::Definition> definitions;
    for (const Json& define : membersAt(owner, "defines", Object, diagnostics_)) {
        const std::string_view text = trim(define.text);
        if (!isIdentifier(define.name))
            diagnostics_.report(codes::badValue, define.nameSpan,
                                fmt::format("'{}' cannot be the name of a macro", define.name));
        else if (define.kind == Array || define.kind == Object ||
                 text.find_first_of("\r\n\\") != std::string_view::npos)
            diagnostics_.report(
                codes::badValue, define.span,
                fmt::format("define '{}' must be a number, one line of text, true, false or null", define.name));
        else
            definitions.push_back(
                {define.name,
                 define.kind == String || define.kind == Number || define.isTrue() ? std::string(text) : "",
                 define.nameSpan});
    }
    return definitions;
}

std::vector<compose::Injection> RecipeReader::readInjections(const Json& owner) {
    std::vector<compose::Injection> injections;
    for (const Json& entry : membersAt(owner, "inject", Object, diagnostics_)) {
        compose::Injection& injection = injections.emplace_back(compose::Injection{entry.name, entry.nameSpan});
        if (entry.kind != Object || (entry.find("file") && entry.items.size() == 1)) {
            injection.code = readCode(&entry);
            continue;
        }
        entry.allowOnly("injection order", diagnostics_);
        if (!entry.find("injection"))
            entry.required("injection", String, diagnostics_);
        injection.code = readCode(entry.find("injection"));
        if (const Json* order = given(entry, "order"); order && order->expect(Number, diagnostics_))
            injection.order = parseReal(order->text).value_or(0);
    }
    return injections;
}

std::vector<compose::Deprecation> RecipeReader::readDeprecations(const Json& owner) {
    std::vector<compose::Deprecation> deprecations;
    for (const Json& entry : membersAt(owner, "deprecations", Array, diagnostics_)) {
        if (!entry.expect(Object, diagnostics_))
            continue;
        // luma.gl adds "regex" to the objects that it is given, so exported ones have it.
        entry.allowOnly("type old new deprecated regex", diagnostics_);
        const Json* type = entry.required("type", String, diagnostics_);
        const Json* oldName = entry.required("old", String, diagnostics_);
        const Json* newName = entry.optional("new", String, diagnostics_);
        const Json* flag = given(entry, "deprecated");
        if (type && oldName)
            deprecations.push_back({type->text, oldName->text, newName ? newName->text : "",
                                    !flag || flag->text == "false" || flag->text == "0"});
    }
    return deprecations;
}

std::optional<compose::Hook> RecipeReader::readHook(const Json& json) {
    json.allowOnly("hook header footer signature", diagnostics_);
    const Json* line = json.kind == Object ? json.required("hook", String, diagnostics_) : &json;
    if (!line || !line->expect(String, diagnostics_))
        return std::nullopt;
    const MappedText text = line->mapped();
    const std::vector<glsl::Token> tokens = glsl::tokenize(text.text());
    if (tokens.size() < 5 || !isOneOf(tokens[0].text, "vs fs") || !tokens[1].is(':') || !tokens[2].isIdentifier() ||
        !tokens[3].is('(') || glsl::closingBracket(tokens, 3) != tokens.size() - 1) {
        diagnostics_
            .report(compose::codes::badHook, line->span, fmt::format("'{}' is not a hook's signature", line->text))
            .withHelp("write vs: or fs:, a name and its parameters, as in fs:FILTER(inout vec4 color)");
        return std::nullopt;
    }
    compose::Hook hook{.stage = tokens[0].is("vs") ? Stage::Vertex : Stage::Fragment,
                       .name = std::string(tokens[2].text),
                       .where = tokens[2].originIn(text),
                       .header = readCode(given(json, "header")),
                       .footer = readCode(given(json, "footer"))};
    hook.signature.append(text, glsl::textOf(glsl::Tokens(tokens).subspan(2)));
    return hook;
}

void RecipeReader::readHooks(const Json& owner) {
    recipe_.injections = readInjections(owner);
    for (const Json& entry : membersAt(owner, "hookFunctions", Array, diagnostics_)) {
        auto hook = readHook(entry);
        if (!hook)
            continue;
        const auto earlier = std::ranges::find(recipe_.hooks, hook->key(), &compose::Hook::key);
        if (earlier == recipe_.hooks.end()) {
            recipe_.hooks.push_back(std::move(*hook));
            continue;
        }
        if (textOf(earlier->signature) != textOf(hook->signature) || textOf(earlier->header) != textOf(hook->header) ||
            textOf(earlier->footer) != textOf(hook->footer))
            diagnostics_
                .report(compose::codes::hookRedeclared, hook->where,
                        fmt::format("hook '{}' is declared again, differently", hook->key()))
                .withNote(earlier->where, "this declaration is dropped: hooks have no overloads");
        *earlier = std::move(*hook);
    }
    if (const Json* policy = owner.optional("unknownHooks", String, diagnostics_)) {
        if (policy->text == "ignore")
            recipe_.unknownHooks.reset();
        else if (policy->text == "warn")
            recipe_.unknownHooks = Severity::Warning;
        else if (policy->text != "error")
            diagnostics_.report(codes::badValue, policy->span, R"('unknownHooks' must be "error", "warn" or "ignore")");
    }
}

compose::Recipe RecipeReader::finish() {
    for (const compose::ModuleUse& use : notInFiles_) {
        if (findNamed(recipe_.library, use.name))
            continue;
        std::vector<std::string> known = moduleFileNames(assets_);
        std::ranges::move(namesOf(recipe_.library), std::back_inserter(known));
        const std::string near = didYouMean(use.name, known);
        diagnostics_.report(compose::codes::unknownModule, use.where, fmt::format("there is no module '{}'", use.name))
            .withHelp(!near.empty() ? near
                                    : fmt::format("no asset root has a {}{}; add its folder with -I", use.name,
                                                  use.name.ends_with(moduleSuffix) ? "" : moduleSuffix));
    }
    return std::move(recipe_);
}

} // namespace shaderbake::assembly
