#include "report/baseline.h"

#include "base/codes.h"
#include "base/json.h"
#include "base/json_writer.h"
#include "base/strings.h"

#include <algorithm>

namespace shaderbake {
namespace {

constexpr std::uint64_t baselineVersion = 1;
constexpr std::array<std::string_view, 4> entryKeys{"file", "code", "message", "source"};

using BaselineEntry = std::array<std::string, entryKeys.size()>;

BaselineEntry entryFor(const Diagnostic& diagnostic) {
    const std::vector<std::string_view> words = splitWords(diagnostic.location.excerpt);
    return {diagnostic.location.assetPath, std::string(diagnostic.code->name), diagnostic.message,
            join(std::vector<std::string>(words.begin(), words.end()), " ")};
}

Hash hashOfEntry(const BaselineEntry& entry) {
    KeyBuilder key;
    for (std::size_t i = 0; i < entry.size(); ++i)
        key.add(entryKeys[i], entry[i]);
    return key.finish();
}

} // namespace

Hash fingerprintOf(const Diagnostic& diagnostic) {
    return hashOfEntry(entryFor(diagnostic));
}

std::string writeBaseline(std::span<const Diagnostic> diagnostics) {
    std::vector<BaselineEntry> entries;
    for (const Diagnostic& diagnostic : diagnostics)
        if (diagnostic.severity != Severity::Note)
            entries.push_back(entryFor(diagnostic));
    std::ranges::sort(entries);
    JsonWriter json;
    json.object().field("version", baselineVersion).key("faults").array();
    for (const BaselineEntry& entry : entries) {
        json.object(JsonWriter::Layout::Line);
        for (std::size_t i = 0; i < entry.size(); ++i)
            json.field(entryKeys[i], entry[i]);
        json.end();
    }
    return json.end().end().take() + "\n";
}

Baseline::Baseline(const SourceFile& file, Diagnostics& diagnostics) {
    const auto root = parseJson(file, diagnostics);
    const Json* version = root ? root->required("version", Json::Kind::Number, diagnostics) : nullptr;
    if (version && parseReal(version->text) != double{baselineVersion}) {
        diagnostics.report(codes::jsonShape, version->span, "this baseline is from a newer shaderbake");
        return;
    }
    const Json* faults = version ? root->required("faults", Json::Kind::Array, diagnostics) : nullptr;
    for (const Json& fault : faults ? std::span(faults->items) : std::span<const Json>()) {
        BaselineEntry entry;
        for (std::size_t i = 0; i < entry.size(); ++i)
            if (const Json* value = fault.required(entryKeys[i], Json::Kind::String, diagnostics))
                entry[i] = value->text;
        ++counts_[hashOfEntry(entry)];
    }
}

bool Baseline::excuse(const Diagnostic& diagnostic) {
    const auto found = counts_.find(fingerprintOf(diagnostic));
    if (found == counts_.end() || found->second == 0)
        return false;
    --found->second;
    return true;
}

std::size_t Baseline::unusedCount() const {
    std::size_t count = 0;
    for (const auto& entry : counts_)
        count += entry.second;
    return count;
}

} // namespace shaderbake
