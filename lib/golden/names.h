#pragma once

#include <set>
#include <string>

namespace shaderbake::golden {

/// Gives out file names that read like the words they stand for, and are legal and distinct on every file system.
class FileNames {
public:
    /// A name that has to be cut short, or is taken, ends with a hash of `words`.
    std::string take(std::string_view words);

private:
    /// In lower case.
    std::set<std::string> taken_;
};

} // namespace shaderbake::golden
