#include "cache/merge.h"

#include "base/errors.h"
#include "base/parallel.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

bool haveOneShape(const Manifest& a, const Manifest& b) {
    const auto stageCount = [](const BakedProgram& program) { return program.stages.size(); };
    return std::ranges::equal(a.programs, b.programs, {}, stageCount, stageCount);
}

/// Empty if they are shards of one build.
std::string findMismatch(const ShardFile& a, const ShardFile& b) {
    if (a.shard.count != b.shard.count)
        return fmt::format("they are shards {} and {}", a.shard.spell(), b.shard.spell());
    if (a.inputs == b.inputs && haveOneShape(a.manifest, b.manifest))
        return "";
    for (const auto& [name, value] : a.index.about)
        if (const auto other = b.index.about.find(name); other != b.index.about.end() && other->second != value)
            return name.starts_with("file ")
                       ? name + " differs"
                       : fmt::format("{} is {} in one and {} in the other", name, value, other->second);
    return "their programs, parameters or permutations differ";
}

} // namespace

ShardSet::ShardSet(std::span<const std::string> directories, unsigned threads) {
    for (const std::string& directory : directories) {
        try {
            if (auto file = ShardFile::read(directory))
                members_.push_back({directory, std::move(*file)});
            else
                faults_.push_back(fmt::format("'{}' holds no shard: {}", directory,
                                              fs::is_directory(directory)
                                                  ? "its build failed, is still running, or had no --shard"
                                                  : "there is no such folder"));
        } catch (const EnvironmentError& error) {
            faults_.emplace_back(error.what());
        }
    }
    std::ranges::stable_sort(members_, {}, [](const Member& member) { return member.file.shard.number; });
    if (!members_.empty())
        checkBelongTogether();
    for (const Member& member : members_)
        checkObjects(member, threads);
}

void ShardSet::checkBelongTogether() {
    const Member& first = members_.front();
    std::map<std::uint32_t, const Member*> byNumber;
    for (const Member& member : members_) {
        const auto [entry, isNew] = byNumber.emplace(member.file.shard.number, &member);
        if (const std::string mismatch = findMismatch(first.file, member.file); !mismatch.empty())
            faults_.push_back(fmt::format("'{}' and '{}' are from different builds: {}", first.directory.string(),
                                          member.directory.string(), mismatch));
        else if (!isNew)
            faults_.push_back(fmt::format("'{}' and '{}' are both shard {}", entry->second->directory.string(),
                                          member.directory.string(), member.file.shard.spell()));
    }
    constexpr std::size_t mostNamed = 20;
    std::vector<std::string> missing;
    for (Shard shard{1, first.file.shard.count}; shard.number <= shard.count; ++shard.number)
        if (!byNumber.contains(shard.number))
            missing.push_back(shard.spell());
    if (missing.size() > mostNamed) {
        missing[mostNamed] = fmt::format("and {} more", missing.size() - mostNamed);
        missing.resize(mostNamed + 1);
    }
    if (!missing.empty())
        faults_.push_back(fmt::format(
            fmt::runtime(missing.size() == 1 ? "shard {} is missing" : "shards {} are missing"), join(missing, ", ")));
}

void ShardSet::checkObjects(const Member& member, unsigned threads) {
    std::vector<Artifact> artifacts;
    for (const auto& [key, record] : member.file.index.jobs)
        artifacts.insert(artifacts.end(), record.artifacts.begin(), record.artifacts.end());
    std::vector<std::string> lost(artifacts.size());
    parallelFor(artifacts.size(), threads, [&](std::size_t i) {
        if (!readObject(member.directory, artifacts[i]))
            lost[i] = artifacts[i].path();
    });
    std::erase(lost, "");
    if (!lost.empty())
        faults_.push_back(fmt::format("'{}' has {} missing or damaged, such as {}; build shard {} again",
                                      member.directory.string(), countOf(lost.size(), "object"), lost[0],
                                      member.file.shard.spell()));
}

Manifest ShardSet::joinManifests() const {
    Manifest joined = members_.front().file.manifest;
    for (std::size_t p = 0; p < joined.programs.size(); ++p) {
        for (std::size_t s = 0; s < joined.programs[p].stages.size(); ++s) {
            BakedStage& stage = joined.programs[p].stages[s];
            for (const Member& member : std::span(members_).subspan(1)) {
                const BakedStage& part = member.file.manifest.programs[p].stages[s];
                stage.artifacts.insert(stage.artifacts.end(), part.artifacts.begin(), part.artifacts.end());
                if (part.reflection != Reflection{})
                    stage.reflection = part.reflection;
            }
            std::ranges::sort(stage.artifacts);
        }
    }
    return joined;
}

Manifest ShardSet::mergeInto(Cache& cache) const {
    const ShardFile& first = members_.front().file;
    Cache::Build build{first.inputs, {}, first.index.about};
    for (const Member& member : members_) {
        if (!member.file.isClean)
            build.inputs.reset();
        for (const auto& [key, record] : member.file.index.jobs) {
            CompileResult result{.used = record.used};
            for (const Artifact& artifact : record.artifacts) {
                auto content = readObject(member.directory, artifact);
                if (!content)
                    throw EnvironmentError(fmt::format("'{}' changed during the merge", member.directory.string()));
                result.objects.push_back({artifact.target, std::move(*content), artifact.entryPoint});
            }
            cache.store(key, result);
            build.jobs.insert(key);
        }
    }
    Manifest manifest = joinManifests();
    cache.commit(manifest, std::move(build));
    return manifest;
}

} // namespace shaderbake
