#include "cache/shared_cache.h"

#include "base/bytes.h"
#include "base/errors.h"
#include "base/strings.h"
#include "cache/action_result.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// It needs no version: the key covers shaderbake's own source.
std::string entryHeading(const Hash& key) {
    return fmt::format("shaderbake stage {}\n", key.hex());
}

bool isPlausible(const CompiledObject& object) {
    constexpr std::string_view spirvMagic = "\x03\x02\x23\x07";
    return isIdentifier(object.entryPoint) && !object.content.empty() &&
           (object.target != Target::Spirv ||
            (object.content.starts_with(spirvMagic) && object.content.size() % 4 == 0));
}

std::optional<CompileResult> decodeEntry(const Blob& blob, const SharedCache::Wanted& job) {
    const std::string heading = entryHeading(job.key);
    const std::string_view content = *blob.content;
    if (!blob.name.ends_with(Hash::of(content).hex()) || !content.starts_with(heading))
        return std::nullopt;
    try {
        auto result = fromBytes<CompileResult>(content.substr(heading.size()));
        if (result.faults.empty() && std::ranges::equal(result.objects, job.targets, {}, &CompiledObject::target) &&
            std::ranges::all_of(result.objects, isPlausible) && std::ranges::is_sorted(result.used.bindings) &&
            std::ranges::is_sorted(result.used.inputLocations) &&
            std::ranges::all_of(result.used.builtinBuffers, [](const BuiltinBuffer& buffer) {
                return static_cast<std::size_t>(buffer.kind) < builtinBufferNames.size();
            }))
            return result;
    } catch (const std::out_of_range&) {
        // Cut short, which is damage like any other.
    }
    return std::nullopt;
}

} // namespace

SharedCache::SharedCache(SharedCacheOptions options) : options_(std::move(options)) {
    // These messages leave the location out, as it may hold a secret.
    const std::string_view location = options_.location;
    const std::size_t end = location.find("://");
    const std::string scheme = end == std::string_view::npos ? "" : toLower(location.substr(0, end));
    const std::string_view rest = scheme.empty() ? location : location.substr(end + 3);
    if (rest.empty() || (!scheme.empty() && !isOneOf(scheme, "http https file")))
        throw UsageError("--remote takes a folder, or an http:// or https:// URL");
    if (!scheme.starts_with("http"))
        folder_ = rest;
    else if (rest.find_first_of("@?#") != std::string_view::npos)
        throw UsageError("--remote takes no credentials or query in its URL; set SHADERBAKE_REMOTE_USER and "
                         "SHADERBAKE_REMOTE_PASSWORD, or SHADERBAKE_REMOTE_TOKEN");
}

BlobStore& SharedCache::store() {
    if (!store_)
        store_ = folder_.empty() ? openHttpStore(options_.location, options_.http)
                                 : openFolderStore(folder_, options_.isReadOnly);
    return *store_;
}

void SharedCache::stopUsing(const EnvironmentError& cause) {
    canRead_ = false;
    failure_ = fmt::format("cannot use the shared cache {}: {}; building locally", options_.location, cause.what());
}

std::vector<std::optional<CompileResult>> SharedCache::fetch(std::span<const Wanted> jobs) {
    std::vector<std::optional<CompileResult>> results(jobs.size());
    if (!canRead_ || jobs.empty())
        return results;
    std::vector<Blob> records, entries;
    std::vector<std::size_t> jobOfEntry;
    for (const Wanted& job : jobs)
        records.push_back({"ac/" + job.key.hex()});
    try {
        store().get(records);
        for (std::size_t job = 0; job < jobs.size(); ++job) {
            if (const auto hash = decodeActionResult(records[job].content.value_or(""))) {
                entries.push_back({"cas/" + hash->hex()});
                jobOfEntry.push_back(job);
            } else if (records[job].content) {
                ++damaged_;
            }
        }
        store().get(entries);
    } catch (const EnvironmentError& error) {
        stopUsing(error);
    }
    // A record without its entry is only a miss: servers evict each file by itself.
    for (std::size_t i = 0; i < entries.size(); ++i)
        if (entries[i].content && !(results[jobOfEntry[i]] = decodeEntry(entries[i], jobs[jobOfEntry[i]])))
            ++damaged_;
    return results;
}

void SharedCache::publish(std::vector<Entry> entries) {
    if (!acceptsEntries() || entries.empty())
        return;
    std::vector<Blob> contents, records;
    for (Entry& entry : entries) {
        std::string content = entryHeading(entry.key) + toBytes(std::move(entry.result));
        if (content.size() > mostBlobBytes)
            continue;
        const Hash hash = Hash::of(content);
        records.push_back({"ac/" + entry.key.hex(), encodeActionResult(hash, content.size())});
        contents.push_back({"cas/" + hash.hex(), std::move(content)});
    }
    try {
        // In this order, so that nobody finds a record before what it names.
        store().put(contents);
        store().put(records);
    } catch (const StoreUnavailable& error) {
        stopUsing(error);
    } catch (const EnvironmentError& error) {
        failure_ = fmt::format("cannot write to the shared cache {}: {}; pass --remote-read-only if that is intended",
                               options_.location, error.what());
    }
}

std::string SharedCache::warning() const {
    if (!failure_.empty())
        return failure_;
    if (const std::string trouble = store_ ? store_->trouble() : ""; !trouble.empty())
        return fmt::format("trouble with the shared cache {}: {}", options_.location, trouble);
    if (damaged_ == 0)
        return {};
    return fmt::format("the shared cache {} had {}, which {} compiled again{}", options_.location,
                       countOf(damaged_, "damaged stage"), damaged_ == 1 ? "was" : "were",
                       options_.isReadOnly ? "" : " and replaced");
}

} // namespace shaderbake
