#include "formats/iris/shader_files.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "formats/iris/codes.h"
#include "formats/iris/text_checks.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

/// A leading slash means the shaders folder, and ".." stops there.
std::string resolveInclude(std::string_view from, std::string_view path) {
    const std::string whole =
        fmt::format("{}{}", path.starts_with('/') ? "" : from.substr(0, from.rfind('/') + 1), path);
    std::vector<std::string> parts;
    for (const std::string_view part : split(whole, '/')) {
        if (part == ".." && !parts.empty())
            parts.pop_back();
        else if (!part.empty() && part != "." && part != "..")
            parts.emplace_back(part);
    }
    return join(parts, "/");
}

void readTokens(ShaderFile& file, glsl::Tokens tokens) {
    std::unordered_set<const char*> optionNames;
    for (const OptionLine& option : file.options) {
        optionNames.insert(option.name.data());
        file.names.insert(option.values.begin(), option.values.end());
    }
    bool isInDirective = false;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        isInDirective = tokens[i].startsLine ? tokens[i].startsDirective() : isInDirective;
        if (tokens[i].isIdentifier() && !optionNames.contains(tokens[i].text.data())) {
            file.names.insert(tokens[i].text);
            if (isInDirective)
                file.compared.insert(tokens[i].text);
        }
        if (tokens[i].is("out") && tokens[i].startsLine && (i == 0 || !tokens[i - 1].is(')')) &&
            i + 3 < tokens.size() && matchesPattern(tokens[i + 2].text, "outColor?") &&
            isDigit(tokens[i + 2].text.back()) && tokens[i + 3].is(';'))
            file.numberedOutputs.push_back(glsl::textOf(tokens.subspan(i, 3)));
        if (tokens[i].startsDirective() && i + 2 < tokens.size() && tokens[i + 1].is("version"))
            file.version = std::max(file.version, static_cast<int>(std::clamp<std::int64_t>(
                                                      parseInteger(tokens[i + 2].text).value_or(0), 0, 460)));
    }
}

} // namespace

std::vector<const ShaderFile*> ShaderFile::closure() const {
    std::vector<const ShaderFile*> files{this};
    std::unordered_set<const ShaderFile*> seen{this};
    for (std::size_t i = 0; i < files.size(); ++i)
        for (const Include& include : files[i]->includes)
            if (seen.insert(include.file).second)
                files.push_back(include.file);
    return files;
}

const ShaderFile* ShaderFiles::load(const std::string& path, Span reference, Diagnostics& diagnostics) {
    if (const auto known = files_.find(path); known != files_.end())
        return &known->second;
    const SourceFile* source = assets_.load(base_ + path, reference, diagnostics);
    if (!source)
        return nullptr;
    ShaderFile& file = files_[path] = {.source = source, .expandedBytes = source->text().size()};
    open_.push_back(path);
    readLines(file, path, diagnostics);
    open_.pop_back();
    const std::vector<glsl::Token> tokens = glsl::tokenize(source->text());
    readTokens(file, tokens);
    checkText(*source, tokens, diagnostics);
    return &file;
}

void ShaderFiles::readLines(ShaderFile& file, const std::string& path, Diagnostics& diagnostics) {
    int depth = 0;
    bool isGuarded = false;
    std::string_view justTested;
    for (const std::string_view whole : split(file.source->text(), '\n')) {
        const std::string_view line = trim(whole);
        if (line.empty())
            continue;
        const std::string_view tested = testedName(line);
        depth += line.starts_with("#if") ? 1 : line.starts_with("#endif") ? -1 : 0;
        if (!tested.empty()) {
            file.tested.insert(tested);
        } else if (auto option = parseOptionLine(line)) {
            file.options.push_back({std::move(*option), depth > (isGuarded ? 1 : 0)});
            isGuarded = isGuarded || (depth == 1 && file.options.back().name == justTested);
        } else if (line.starts_with("#include")) {
            const Span where = Span::of(*file.source, line);
            const ShaderFile* included = follow(path, where, diagnostics);
            file.isBroken = file.isBroken || !included || included->isBroken;
            if (included)
                file.includes.push_back({line, included});
            if (!file.isBroken && (file.expandedBytes += included->expandedBytes) > limits::expandedBytes) {
                diagnostics.report(
                    shaderbake::codes::overLimit, where,
                    fmt::format("includes expand past the limit of {} MiB", limits::expandedBytes / limits::mebibyte));
                file.isBroken = true;
            }
        }
        justTested = tested;
        isGuarded = isGuarded && depth > 0;
    }
}

const ShaderFile* ShaderFiles::follow(const std::string& from, Span line, Diagnostics& diagnostics) {
    std::string_view name = trim(line.text().substr(std::string_view("#include").size()));
    name.remove_prefix(name.starts_with('"') ? 1 : 0);
    name.remove_suffix(name.ends_with('"') ? 1 : 0);
    const Span where = name.empty() ? line : Span::of(*line.file, name);
    const std::string path = resolveInclude(from, name);

    if (name.find('"') != std::string_view::npos) {
        diagnostics
            .report(codes::include, where,
                    fmt::format("Iris takes the rest of an #include line as the path, and cannot find '{}'", name))
            .withHelp("move the comment, or whatever follows the closing quote, to a line of its own");
    } else if (name.find('\\') != std::string_view::npos || path.empty()) {
        diagnostics.report(codes::include, where, "expected a path with forward slashes, as in \"/lib/common.glsl\"");
    } else if (const auto first = std::ranges::find(open_, path); first != open_.end()) {
        diagnostics
            .report(codes::include, where,
                    fmt::format("includes form a cycle: {} -> {}", join(std::span(first, open_.end()), " -> "), path))
            .withHelp("Iris pastes includes before it preprocesses, so an include guard does not help");
    } else if (open_.size() > limits::importDepth) {
        diagnostics.report(shaderbake::codes::overLimit, where,
                           fmt::format("includes nest deeper than the limit of {}", limits::importDepth));
    } else {
        return load(path, where, diagnostics);
    }
    return nullptr;
}

} // namespace shaderbake::iris
