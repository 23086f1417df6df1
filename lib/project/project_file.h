// shaderbake.json
#pragma once

#include "base/assets.h"
#include "base/json.h"
#include "project/settings.h"

namespace shaderbake {

inline constexpr std::string_view projectFileName = "shaderbake.json";

class ProjectFile {
public:
    /// `root` holds the file. `folder` is where that is on disk; empty if it is in an archive.
    ProjectFile(const AssetRoot& root, std::filesystem::path folder, Diagnostics& diagnostics);

    /// An empty object if the file is at fault.
    const Json& json() const { return json_; }
    const Assets& assets() const { return assets_; }
    /// The keys that are also flags.
    void applyTo(Settings& settings, Diagnostics& diagnostics) const;
    /// "axes", "defines" and "exclude", from the top level and then from each entry of "programs" that matches.
    void configure(Program& program, Diagnostics& diagnostics);
    /// After all programs are configured: names that none of them has.
    void reportUnusedNames(Diagnostics& diagnostics) const;

private:
    void applyValue(const SettingSpec& spec, const Json& value, Settings& settings, Diagnostics& diagnostics) const;
    void configureFrom(const Json& section, Program& program, Diagnostics& diagnostics);
    bool notePattern(const std::string& pattern, Span where, const Program& program);
    const Parameter* noteName(const std::string& name, Span where, const Program& program);

    Assets assets_;
    std::filesystem::path folder_;
    Json json_{Json::Kind::Object};
    std::vector<SharedBlock> sharedBlocks_;
    /// By position in the file: whether some program had it.
    struct NameUse {
        std::string name;
        Span where;
        bool isKnown;
    };
    std::map<std::uint32_t, NameUse> names_;
    std::set<std::string> parameterNames_;
};

/// The nearest folder with a shaderbake.json, from `start` upwards, but not past the working directory.
std::optional<std::filesystem::path> findProjectFolder(const std::filesystem::path& start);

} // namespace shaderbake
