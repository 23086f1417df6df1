#pragma once

#include "bake/bake.h"

namespace shaderbake::driver {

/// What a long-lived caller keeps between requests, so that an edit costs only what it changed.
class ResidentCache {
public:
    BakeMemory programs;

    /// For one request. It starts empty again once it has grown large, since every edit leaves objects behind.
    Cache& objects() {
        if (objects_.bytesInMemory() > mostBytes)
            objects_ = Cache::inMemory();
        return objects_;
    }

private:
    static constexpr std::size_t mostBytes = std::size_t{256} << 20;

    Cache objects_ = Cache::inMemory();
};

} // namespace shaderbake::driver
