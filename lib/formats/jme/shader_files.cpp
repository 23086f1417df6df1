#include "formats/jme/shader_files.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/jme/codes.h"
#include "formats/jme/engine_paths.h"
#include "formats/jme/loops.h"
#include "glsl/token.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::jme {

bool ShaderFiles::appendInlined(std::string_view path, Span reference, MappedText& stage) {
    checkEnginePath(context_, AssetKind::Shader, path, reference);
    Walk state{{}, {}, {}, &stage};
    return walk(path, reference, state);
}

std::optional<graph::CodeVersion> ShaderFiles::loadSeparately(std::string_view path, Span reference) {
    checkEnginePath(context_, AssetKind::Shader, path, reference);
    Walk state{{}, {}, {}, nullptr};
    if (!walk(path, reference, state))
        return std::nullopt;
    const graph::Library* own = state.libraries.back();
    state.libraries.pop_back();
    return graph::CodeVersion{{}, own->text, std::move(state.libraries)};
}

std::optional<graph::CodeVersion> ShaderFiles::loadBody(const MappedText& body) {
    const File file = splitImports({}, body);
    Walk state{{}, {}, {}, nullptr};
    bool whole = true;
    for (const Import& import : file.imports)
        whole = walk(import.path, import.where, state) && whole;
    graph::CodeVersion code{{}, {}, std::move(state.libraries)};
    code.text.append("void main() {\n", body.origin(0, 0));
    code.text.append(file.library.text);
    code.text.append("}\n", body.origin(body.size() - 1, 0));
    return whole ? std::optional(std::move(code)) : std::nullopt;
}

const std::vector<PackedLayout>* ShaderFiles::layoutsIn(std::string_view path, Span reference) {
    const File* file = load(path, reference);
    return file ? &layouts_[file->library.path] : nullptr;
}

std::optional<MappedText> ShaderFiles::generateFromLayouts(const SourceFile& source) {
    auto layouts = parsePackedLayouts(source, context_);
    if (!layouts)
        return std::nullopt;
    context_.engineRefuses({&source, 0, 0}, "has no packed layouts; import what 'shaderbake nodes FILE --glsl' prints");
    MappedText text;
    for (const PackedLayout& layout : *layouts)
        text.append(includeOf(layout));
    layouts_[source.path()] = std::move(*layouts);
    return text;
}

const ShaderFiles::File* ShaderFiles::load(std::string_view path, Span reference) {
    const SourceFile* source = context_.assets.load(path, reference, context_.diagnostics);
    if (!source)
        return nullptr;
    const auto [entry, isNew] = files_.try_emplace(source);
    Loaded& loaded = entry->second;
    if (isNew)
        loaded.faults = SharedFaults(collectFaults(context_.diagnostics, [&] { loaded.file = read(*source); }));
    loaded.faults.addTo(context_.diagnostics);
    return loaded.file ? &*loaded.file : nullptr;
}

std::optional<ShaderFiles::File> ShaderFiles::read(const SourceFile& source) {
    if (source.encoding() == Encoding::MarkedUtf8 || source.encoding() == Encoding::Utf16)
        context_.engineRefuses({&source, 0, 0}, "reads only UTF-8 with no byte-order mark");
    const auto text = hasExtension(source.path(), ".j3pack") ? generateFromLayouts(source)
                                                             : expandLoopsAndStructs(source, context_.diagnostics);
    return text ? std::optional(splitImports(source.path(), *text)) : std::nullopt;
}

ShaderFiles::File ShaderFiles::splitImports(const std::string& ownPath, const MappedText& text) {
    File file{{ownPath}, {}};
    const std::vector<glsl::Token> tokens = glsl::tokenize(text.text());
    std::string_view rest = text.text();
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        if (!tokens[i].startsDirective())
            continue;
        const glsl::Tokens line = glsl::Tokens(tokens).subspan(i, glsl::endOfLine(tokens, i) - i);
        const std::string_view written = glsl::textOf(line);
        if (line.size() > 1 && line[1].is("version"))
            context_.engineRefuses(text.origin(written), "adds its own #version line, so a shader must not have one");
        if (line.size() == 1 || !line[1].is("import"))
            continue;
        file.library.text.append(text, {rest.begin(), written.begin()});
        rest = {written.end(), rest.end()};
        if (line.size() < 3 || line[2].kind != glsl::TokenKind::String) {
            context_.diagnostics.report(codes::ignored, text.origin(written), "this #import is ignored")
                .withHelp("write #import \"path\"");
            continue;
        }
        const std::string_view path = line[2].text.substr(1, line[2].text.size() - 2);
        file.imports.push_back({file.library.text.size(), std::string(path), text.origin(path)});
        checkEnginePath(context_, AssetKind::Import, path, text.origin(path));
        const std::string_view before = text.text().substr(0, text.offsetOf(written));
        if (!trim(before.substr(before.rfind('\n') + 1)).empty())
            context_.engineRefuses(text.origin(written), "follows an #import only at the start of a line");
        else if (line.size() > 3 || !written.starts_with("#import ") || !trim(rest.substr(0, rest.find('\n'))).empty())
            context_.engineRefuses(
                text.origin(written),
                "silently drops an #import that is not exactly '#import \"path\"', alone on its line");
    }
    file.library.text.append(text, rest);
    file.library.text.endLine();
    if (context_.engineCompatible)
        findCommentedImports(file);
    return file;
}

void ShaderFiles::findCommentedImports(File& file) {
    constexpr std::string_view opening = "#import \"";
    const MappedText& text = file.library.text;
    for (const glsl::Token& token : glsl::tokenize(text.text(), glsl::Comments::Keep)) {
        if (token.kind != glsl::TokenKind::Comment)
            continue;
        for (std::string_view line : split(token.text, '\n')) {
            line = trim(line);
            if (!line.starts_with(opening) || !line.ends_with('"') || line.size() <= opening.size() + 1)
                continue;
            const std::string_view path = line.substr(opening.size(), line.size() - opening.size() - 1);
            file.commentedImports.push_back({text.offsetOf(line), std::string(path), text.origin(path)});
        }
    }
}

/// The engine pastes the file into the comment, which is harmless unless it is missing or ends the comment.
void ShaderFiles::followCommentedImport(const Import& import, Walk& state) {
    const auto refuse = [&](std::string_view consequence) {
        context_.diagnostics
            .report(codes::engineRefuses, import.where,
                    fmt::format("jMonkeyEngine follows an #import even in a block comment, and {}", consequence))
            .withHelp("remove the line, or put // before it");
    };
    if (!context_.assets.exists(import.path))
        return refuse(fmt::format("cannot find '{}'", import.path));
    checkEnginePath(context_, AssetKind::Import, import.path, import.where);
    // A node's imports are emitted apart from its code, and so outside the comment.
    if (!state.inlined)
        return;
    MappedText pasted;
    Walk inner{state.open, state.seen, {}, &pasted, state.commentedOut, true};
    for (const auto& entry : state.commentedOut)
        inner.seen.insert(entry.first);
    walk(import.path, import.where, inner);
    if (pasted.text().find("*/") != std::string_view::npos)
        refuse(fmt::format("a '*/' in '{}' then ends the comment", import.path));
    for (const File* file : inner.seen)
        if (!state.seen.contains(file))
            state.commentedOut.try_emplace(file, import.where);
}

bool ShaderFiles::walk(std::string_view path, Span reference, Walk& state) {
    const auto fail = [&](const Code& code, std::string message) {
        context_.diagnostics.report(code, reference, std::move(message));
        return false;
    };
    const File* file = load(path, reference);
    if (!file)
        return false;
    if (auto step = std::ranges::find(state.open, file); step != state.open.end()) {
        std::string chain;
        for (; step != state.open.end(); ++step)
            chain += (*step)->library.path + " imports ";
        return fail(codes::importCycle, "these imports form a cycle: " + chain + file->library.path);
    }
    if (!state.seen.insert(file).second)
        return true;
    if (const auto hidden = state.commentedOut.find(file); hidden != state.commentedOut.end())
        context_.diagnostics
            .report(codes::engineRefuses, reference,
                    fmt::format("jMonkeyEngine skips this import, as it has pasted '{}' into a comment already", path))
            .withNote(hidden->second, "it follows this #import; remove the line, or put // before it");
    if (state.open.size() > limits::importDepth)
        return fail(shaderbake::codes::overLimit,
                    fmt::format("imports nest deeper than the limit of {}", limits::importDepth));
    const MappedText& text = file->library.text;
    if (state.inlined && state.inlined->size() + text.size() > limits::expandedBytes)
        return fail(shaderbake::codes::overLimit,
                    fmt::format("this stage grows past the limit of {} MiB", limits::expandedBytes / limits::mebibyte));

    state.open.push_back(file);
    bool whole = true;
    std::size_t copied = 0;
    auto commented = file->commentedImports.begin();
    const auto copyUpTo = [&](std::size_t end) {
        for (; !state.isInComment && commented != file->commentedImports.end() && commented->offset < end; ++commented)
            followCommentedImport(*commented, state);
        if (state.inlined)
            state.inlined->append(text, text.text().substr(copied, end - copied));
        copied = end;
    };
    for (const Import& import : file->imports) {
        copyUpTo(import.offset);
        whole = walk(import.path, import.where, state) && whole;
    }
    copyUpTo(text.size());
    state.open.pop_back();
    state.libraries.push_back(&file->library);
    return whole;
}

} // namespace shaderbake::jme
