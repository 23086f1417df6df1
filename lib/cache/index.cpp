#include "cache/index.h"

#include "base/bytes.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <charconv>
#include <stdexcept>

namespace shaderbake {
namespace {

constexpr std::string_view indexHeading = "shaderbake index 1\n";

std::string checksumLine(std::string_view body) {
    return "sum " + Hash::of(body).hex() + "\n";
}

std::string toHex(std::string_view bytes) {
    std::string digits;
    for (const char byte : bytes)
        fmt::format_to(std::back_inserter(digits), "{:02x}", static_cast<unsigned char>(byte));
    return digits;
}

std::optional<CompiledInterface> parseInterface(std::string_view digits) {
    std::string bytes;
    for (; digits.size() >= 2; digits.remove_prefix(2)) {
        unsigned char byte = 0;
        std::from_chars(digits.data(), digits.data() + 2, byte, 16);
        bytes += static_cast<char>(byte);
    }
    try {
        return fromBytes<CompiledInterface>(bytes);
    } catch (const std::out_of_range&) {
        return std::nullopt;
    }
}

} // namespace

std::string JobRecord::spell() const {
    std::string line;
    for (const Artifact& artifact : artifacts)
        line += fmt::format("{}:{}:{} ", nameOf(artifact.target), artifact.hash.hex(), artifact.entryPoint);
    line += "bindings";
    for (const std::uint32_t binding : used.bindings)
        line += fmt::format(":{}", binding);
    line += " inputs";
    for (const std::uint32_t location : used.inputLocations)
        line += fmt::format(":{}", location);
    for (const auto& [kind, index, binding] : used.builtinBuffers)
        line += fmt::format(" builtin:{}:{}:{}", static_cast<int>(kind), index, binding);
    if (used.compiled != CompiledInterface{})
        line += " interface:" + toHex(toBytes(used.compiled));
    return line;
}

std::optional<JobRecord> JobRecord::parse(std::string_view line) {
    JobRecord record;
    for (const std::string_view word : splitWords(line)) {
        const std::vector<std::string_view> parts = split(word, ':');
        const auto numberAt = [&](std::size_t at) {
            return static_cast<std::uint32_t>(parseInteger(parts[at]).value_or(0));
        };
        if (parts[0] == "bindings" || parts[0] == "inputs") {
            for (std::size_t at = 1; at < parts.size(); ++at)
                (parts[0] == "inputs" ? record.used.inputLocations : record.used.bindings).push_back(numberAt(at));
            continue;
        }
        if (parts[0] == "builtin" && parts.size() == 4 && numberAt(1) < builtinBufferNames.size()) {
            record.used.builtinBuffers.push_back({Resource::Builtin(numberAt(1)), numberAt(2), numberAt(3)});
            continue;
        }
        if (const auto compiled =
                parts[0] == "interface" && parts.size() == 2 ? parseInterface(parts[1]) : std::nullopt) {
            record.used.compiled = *compiled;
            continue;
        }
        const auto target = parseTarget(parts[0]);
        const auto hash = parts.size() == 3 ? Hash::fromHex(parts[1]) : std::nullopt;
        if (!target || !hash)
            return std::nullopt;
        record.artifacts.push_back({*target, *hash, std::string(parts[2])});
    }
    return record.artifacts.empty() ? std::nullopt : std::optional(std::move(record));
}

std::string CacheIndex::spell() const {
    std::string text(indexHeading);
    if (lastBuild)
        text += fmt::format("build {} {}\n", lastBuild->inputs.hex(), lastBuild->manifest.hex());
    for (const auto& [name, value] : about)
        text += fmt::format("about {}\t{}\n", printable(name), printable(value));
    for (const auto& [key, record] : jobs)
        text += fmt::format("job {} {:d} {}\n", key.hex(), jobsInManifest.contains(key), record.spell());
    return text + checksumLine(text);
}

CacheIndex CacheIndex::parse(std::string_view text) {
    constexpr std::size_t digits = 2 * sizeof(Hash);
    const std::size_t sum = text.rfind("sum ");
    CacheIndex index;
    if (!text.starts_with(indexHeading) || sum == std::string_view::npos ||
        text.substr(sum) != checksumLine(text.substr(0, sum)))
        return index;
    for (const std::string_view line : split(text.substr(0, sum), '\n')) {
        const std::string_view rest = line.substr(line.find(' ') + 1);
        const auto first = Hash::fromHex(rest.substr(0, digits));
        const std::string_view after = rest.substr(std::min(digits + 1, rest.size()));
        if (const std::size_t tab = rest.find('\t'); line.starts_with("about ") && tab != std::string_view::npos) {
            index.about.emplace(rest.substr(0, tab), rest.substr(tab + 1));
        } else if (line.starts_with("build ") && first) {
            index.lastBuild = {*first, Hash::fromHex(after).value_or(Hash{})};
        } else if (auto record = line.starts_with("job ") && first && !after.empty() ? JobRecord::parse(after.substr(1))
                                                                                     : std::nullopt) {
            index.jobs.emplace_hint(index.jobs.end(), *first, std::move(*record));
            if (after[0] == '1')
                index.jobsInManifest.emplace_hint(index.jobsInManifest.end(), *first);
        }
    }
    return index;
}

} // namespace shaderbake
