#include "cache/shard_file.h"

#include "base/bytes.h"
#include "base/errors.h"
#include "base/strings.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

constexpr std::string_view shardMagic = "shaderbake shard ", shardVersion = "1";
constexpr std::int64_t mostShards = 100'000;

struct ShardFields {
    Shard shard;
    std::string inputs;
    bool isClean;
    std::string index, manifest;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(shard.number, shard.count, inputs, isClean, index, manifest);
    }
};

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

} // namespace

Shard Shard::parse(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, '/');
    const std::int64_t number = parts.size() == 2 ? parseInteger(parts[0]).value_or(0) : 0;
    const std::int64_t count = parts.size() == 2 ? parseInteger(parts[1]).value_or(0) : 0;
    if (number < 1 || number > count || count > mostShards)
        throw UsageError(
            fmt::format("--shard: '{}' is not I/N with I from 1 to N, as in 1/4, and N at most {}", text, mostShards));
    return {static_cast<std::uint32_t>(number), static_cast<std::uint32_t>(count)};
}

std::string Shard::spell() const {
    return fmt::format("{}/{}", number, count);
}

void ShardFile::write(const fs::path& directory) const {
    const std::string body = toBytes(ShardFields{shard, inputs.hex(), isClean, index.spell(), toJson(manifest)});
    writeFileIfChanged(directory / shardFileName,
                       fmt::format("{}{}\n{}\n{}", shardMagic, shardVersion, Hash::of(body).hex(), body));
}

std::optional<ShardFile> ShardFile::read(const fs::path& directory) {
    const fs::path path = directory / shardFileName;
    std::error_code ignored;
    const auto content = fs::is_regular_file(path, ignored) ? readFile(path) : std::nullopt;
    if (!content || !content->starts_with(shardMagic))
        return std::nullopt;
    const auto failure = [&](std::string_view cause) {
        return EnvironmentError(fmt::format("cannot read '{}': {}", path.string(), cause));
    };
    std::string_view body = std::string_view(*content).substr(shardMagic.size());
    if (const std::string_view version = takeLine(body); version != shardVersion && parseInteger(version))
        throw failure(fmt::format("it has version {}, and this shaderbake reads {}", version, shardVersion));
    if (const std::string_view sum = takeLine(body); sum != Hash::of(body).hex())
        throw failure("it is damaged");
    try {
        auto fields = fromBytes<ShardFields>(body);
        return ShardFile{Shard::parse(fields.shard.spell()), Hash::fromHex(fields.inputs).value_or(Hash{}),
                         fields.isClean, CacheIndex::parse(fields.index),
                         parseManifest(std::move(fields.manifest), path.string())};
    } catch (const std::out_of_range&) {
        throw failure("it is damaged");
    } catch (const UsageError&) {
        throw failure("it is damaged");
    }
}

void ShardFile::remove(const fs::path& directory) {
    if (const fs::path path = directory / shardFileName; readFile(path).value_or("").starts_with(shardMagic))
        fs::remove(path);
}

} // namespace shaderbake
