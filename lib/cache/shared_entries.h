#pragma once

#include <map>
#include <vector>

namespace shaderbake {

/// Stages share most of their reflection, so each entry is written once and referred to by its index.
template <typename Entry>
struct SharedEntries {
    std::vector<Entry> entries;
    std::map<Entry, std::size_t> indices;

    std::vector<std::size_t> add(const std::vector<Entry>& more) {
        std::vector<std::size_t> found;
        for (const Entry& entry : more) {
            const auto [known, isNew] = indices.try_emplace(entry, entries.size());
            if (isNew)
                entries.push_back(entry);
            found.push_back(known->second);
        }
        return found;
    }
};

} // namespace shaderbake
