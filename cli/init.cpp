#include "base/errors.h"
#include "base/files.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "project/starter.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

class InitCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"init", "Write a small pack to start from", "  shaderbake init my-pack && shaderbake build my-pack"};
    }

    std::vector<Flag> flags() override {
        return {{"FOLDER", "", "Where to write it (the working directory)", &folder_},
                {"--plain", "", "Write .vert, .frag and .comp files, not a node material", &isPlain_}};
    }

    ExitStatus run(const Console& console) override {
        const std::span<const StarterFile> files = isPlain_ ? plainStarterFiles() : starterFiles();
        const auto pathOf = [&](std::string_view name) { return (fs::path(folder_) / name).lexically_normal(); };
        for (const auto& [name, content] : files)
            if (std::error_code ignored; fs::exists(fs::symlink_status(pathOf(name), ignored)))
                throw UsageError(fmt::format("'{}' exists already, so nothing was written", pathOf(name).string()));
        for (const auto& [name, content] : files) {
            writeFileAtomically(pathOf(name), content);
            console.out(fmt::format("Wrote {}\n", printable(pathOf(name).string())));
        }
        console.out(fmt::format("Next: shaderbake build {}\n", printable(shellWord(folder_))));
        return ExitStatus::Success;
    }

private:
    std::string folder_ = ".";
    bool isPlain_ = false;
};

} // namespace

std::unique_ptr<Command> initCommand() {
    return std::make_unique<InitCommand>();
}

} // namespace shaderbake::cli
