#include "testing/support.h"

#include "platform/environment.h"
#include "platform/process.h"
#include "testing/catch.h"

#include <fmt/format.h>

#include <random>

namespace shaderbake::testing {

TemporaryFolder::TemporaryFolder(const Files& files) {
    // The space keeps every test honest about quoting.
    do
        path_ = fs::temp_directory_path() / fmt::format("shaderbake test {:x}", std::random_device{}());
    while (!fs::create_directory(path_));
    for (const auto& [name, content] : files)
        write(name, content);
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

void TemporaryFolder::write(const std::string& name, std::string_view content) const {
    writeFileAtomically(path_ / name, content);
}

std::string TemporaryFolder::read(const std::string& name) const {
    return readFile(path_ / name).value();
}

Files TemporaryFolder::contents(const std::string& subfolder) const {
    Files files;
    for (const auto& entry : fs::recursive_directory_iterator(path_ / subfolder))
        if (entry.is_regular_file())
            files[entry.path().lexically_relative(path_ / subfolder).generic_string()] = readFile(entry.path()).value();
    return files;
}

MemoryAssets::MemoryAssets(Files files)
    : pack(openMemory("", std::move(files))), library(openFolder(sourcePath("shadernodes"))),
      assets({pack.get(), library.get()}) {}

ScopedVariable::ScopedVariable(std::string name, const std::string& value)
    : name_(std::move(name)), previous_(platform::environmentVariable(name_)) {
    platform::setEnvironmentVariable(name_, value);
}

ScopedVariable::~ScopedVariable() {
    platform::setEnvironmentVariable(name_, previous_);
}

void createLink(const fs::path& target, const fs::path& link) {
    std::error_code error;
    if (fs::is_directory(link.parent_path() / target))
        fs::create_directory_symlink(target, link, error);
    else
        fs::create_symlink(target, link, error);
#ifdef _WIN32
    // It takes a privilege, and MinGW's standard library cannot do it at all.
    if (error)
        SKIP("cannot make a symbolic link: " << error.message());
#endif
    REQUIRE_FALSE(error);
}

fs::path programPath() {
    return SHADERBAKE_PROGRAM;
}

WorkerCommand workerCommand() {
    if (const auto named = platform::environmentVariable("SHADERBAKE_WORKER"))
        return *named;
    return platform::canFork ? WorkerCommand() : programPath();
}

fs::path sourcePath(const std::string& relative) {
    // After a cross-build for Windows, the path lacks its drive.
    return fs::absolute(fs::path(SHADERBAKE_SOURCE_DIR) / relative);
}

std::string summarize(const Diagnostics& diagnostics) {
    std::string text;
    for (const Diagnostic& d : diagnostics.sorted())
        text += fmt::format("{}:{}:{}: {}: {}{}\n", d.location.file, d.location.line, d.location.column, d.code->name,
                            d.message, d.help.empty() ? "" : fmt::format(" [{}]", d.help));
    return text;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    return text.replace(text.find(from), from.size(), to);
}

} // namespace shaderbake::testing
