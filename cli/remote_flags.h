#pragma once

#include "cli/command.h"

#include <shaderbake/request.h>

namespace shaderbake::cli {

/// These are not Settings: a pack's shaderbake.json must never choose where credentials and results are sent.
class RemoteFlags {
public:
    std::vector<Flag> flags();
    /// With the credentials from the environment. Nothing without --remote. Throws UsageError.
    std::optional<api::RemoteCache> request() const;

private:
    std::string location_, timeout_;
    bool isReadOnly_ = false;
};

} // namespace shaderbake::cli
