#pragma once

#include "cache/shared_cache.h"
#include "dependencies/inputs.h"
#include "driver/resident_cache.h"
#include "driver/session.h"

namespace shaderbake::driver {

/// Throws UsageError for a request that no files could make right.
void validate(const api::BuildRequest& request);

/// One build, in two steps, so that a watcher can look at what was loaded before it bakes.
class Build {
public:
    /// Loads and selects. `request` must outlive this.
    Build(const api::BuildRequest& request, const Context& context);

    const Session& session() const { return session_; }
    std::span<const Selection> selections() const { return selections_; }
    /// Where on disk a change could change this build.
    BuildInputs inputs();

    /// Bakes into the cache directory, and writes all that the request asks for. `memory` may be null.
    void toDisk(BakeMemory* memory, api::BuildResult& result);
    void toMemory(ResidentCache& resident, api::BuildResult& result);

private:
    std::string summary(const api::Statistics& statistics, const std::string& where) const;
    /// After errors: whether what did bake is to be written. If so, `baked` is cut down to that.
    bool salvage(BakeResult& baked) const;
    std::string failureSummary(const std::string& outcome) const;
    void writeDepfile(api::Result& result);

    const api::BuildRequest& request_;
    std::optional<Shard> shard_;
    Session session_;
    std::vector<Selection> selections_;
    std::optional<SharedCache> remote_;
};

} // namespace shaderbake::driver
