#pragma once

#include "project/discovery.h"
#include "project/project_file.h"
#include "project/usage_log.h"

namespace shaderbake {

/// Where a workspace's files are.
struct Sources {
    std::vector<std::string> paths{};
    /// One more pack, by asset path.
    std::map<std::string, std::string> memoryFiles{};
    /// By path on disk: text that is read in place of the file's.
    std::map<std::string, std::string> unsavedFiles{};
};

/// What programs are loaded for.
struct Purpose {
    LoadOptions load{};
    /// How permutations will be selected where the settings name no mode. Nothing if the settings have no say.
    std::optional<PermutationMode> mode{};
    /// One program will be picked, so the faults of the others do not count, and a preset that demands it is meant.
    bool picksOneProgram = false;
    /// The usage logs that the settings name are read, and give presets.
    bool readsUsage = false;
};

/// All that the paths on a command line lead to, loaded. It owns the text that its programs point into.
class Workspace {
public:
    /// Opens the paths and finds their files. Throws UsageError for a path that does not exist.
    Workspace(Sources sources, Diagnostics& diagnostics);
    Workspace(const Workspace&) = delete;

    /// The shaderbake.json in or above the first path, whose settings apply to the whole command. May be null.
    const ProjectFile* mainProject() const { return mainProject_; }

    /// Runs the front ends, then applies each pack's shaderbake.json and `settings`. Call it once.
    /// Throws UsageError for a pin or a pattern that fits no program.
    void load(const Settings& settings, Purpose purpose, Diagnostics& diagnostics);

    struct Member {
        Pack pack;
        /// Its asset root, and the folder of its shaderbake.json, on disk. Empty if in an archive, or if it has none.
        std::filesystem::path root, projectFolder;
    };
    std::deque<Member>& members() { return members_; }
    /// Those that the settings chose, by pack and file. Broken ones are among them only if one is to be picked.
    const std::vector<const Program*>& programs() const { return programs_; }
    /// After a thorough load: those that the settings chose, and that none of `programs` holds.
    const std::vector<const LibraryItem*>& unusedLibrary() const { return unusedLibrary_; }
    /// The roots after the packs' own: each -I, then the built-in library.
    std::vector<const AssetRoot*> sharedRoots(const Settings& settings, Diagnostics& diagnostics);
    /// Whether the file that messages call so is in the built-in library, or in an archive that is only behind -I.
    bool isEngineFile(std::string_view display) const;
    /// Every file on disk that has been read.
    std::set<std::filesystem::path> filesRead() const;

private:
    /// A folder or an archive.
    struct Tree {
        const AssetRoot* root;
        /// As messages name it. Empty for an archive.
        std::filesystem::path folder;
        /// What its packs are called if their programs' names clash with others'.
        std::string label;
    };
    struct Pending {
        std::vector<const AssetRoot*> roots;
        ProjectFile* project;
        std::filesystem::path root, projectFolder;
        std::string label;
        std::vector<std::set<std::string>> files;
        bool isOneWhole;
        std::vector<const AssetRoot*> resourceRoots{};
        /// Its path is a folder or an archive, and not one file.
        bool isFromTree = false;
        /// Those of `files` that are behind -I, and are there only because a usage log names them.
        std::set<std::string> loggedFiles{};
    };
    /// A path under which no front end claims anything.
    struct EmptyPath {
        std::string path;
        /// With no root if the path is one file.
        Tree tree;
        std::optional<std::filesystem::path> outerProject;
    };

    void open(const std::string& path, Diagnostics& diagnostics);
    void openMemoryFiles(const std::map<std::string, std::string>& files, Diagnostics& diagnostics);
    /// Every pack in a folder or archive.
    std::vector<FoundPack> discoverWhole(const Tree& tree, Diagnostics& diagnostics);
    void reportNoPack(const EmptyPath& empty, Diagnostics& diagnostics) const;
    Pending& addPack(const Tree& tree, const FoundPack& found, const std::optional<std::filesystem::path>& outerProject,
                     Diagnostics& diagnostics);
    const AssetRoot* rootAt(const Tree& tree, const std::string& folder);
    const AssetRoot* rootOnDisk(const std::filesystem::path& path, Diagnostics& diagnostics);
    ProjectFile* projectIn(const AssetRoot& root, const std::filesystem::path& folder, Diagnostics& diagnostics);
    /// Finds in `shared` the files that usage logs name and no pack has, and adds them to a pack's files.
    void addLoggedFiles(const std::vector<const AssetRoot*>& shared, Diagnostics& diagnostics);
    void reportTemplates(Diagnostics& diagnostics) const;
    /// Adds a Member. Returns what is to be drawn once the settings are applied.
    std::vector<std::function<void()>> loadPack(const Pending& pending, const Settings& settings,
                                                const LoadOptions& options, Diagnostics& diagnostics);
    /// Drops the notes and warnings that lie in the engine's files, which the user cannot mend.
    void silenceEngineFiles(Diagnostics& diagnostics);
    void applyUsage(Diagnostics& diagnostics);
    void separateNames();
    /// Returns the programs that the settings choose.
    std::vector<Program*> configure(const Settings& settings, const Purpose& purpose, Diagnostics& diagnostics);

    std::vector<FrontEnd> frontEnds_;
    /// By real path.
    std::map<std::filesystem::path, std::string> unsavedFiles_;
    /// By what they are roots of.
    std::map<std::string, std::unique_ptr<AssetRoot>> roots_;
    std::map<const AssetRoot*, ProjectFile> projects_;
    /// Those of which every program is loaded.
    std::set<const ProjectFile*> wholeProjects_;
    const ProjectFile* mainProject_ = nullptr;
    std::vector<Pending> pending_;
    /// What messages put before the paths of the engine's files.
    std::set<std::string> enginePrefixes_;
    std::deque<Member> members_;
    std::vector<const Program*> programs_;
    std::vector<const LibraryItem*> unusedLibrary_;
    std::vector<EmptyPath> emptyPaths_;
    /// As messages name them.
    std::set<std::string> templates_;
    std::deque<UsageLog> usageLogs_;
};

} // namespace shaderbake
