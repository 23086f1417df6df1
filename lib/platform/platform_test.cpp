#include "base/hash.h"
#include "platform/environment.h"
#include "platform/file_system.h"
#include "platform/process.h"
#include "platform/sha256.h"
#include "platform/shared_library.h"
#include "testing/catch.h"
#include "testing/support.h"

#include <atomic>
#include <thread>

using namespace shaderbake;
using namespace shaderbake::testing;
using namespace std::chrono_literals;
using platform::ProcessEnd;

namespace {

/// Latin, Japanese and an emoji: no legacy code page has them all, and the last takes two UTF-16 units.
constexpr const char* unicodeName = "caf\xC3\xA9 \xE5\xBD\xB1 \xF0\x9F\x8E\xA8";

platform::ProgramOutput runHelper(std::vector<std::string> arguments, std::string_view input = "",
                                  std::chrono::milliseconds timeout = 1min) {
    return platform::runProgram({SHADERBAKE_TEST_HELPER, std::move(arguments)}, input, timeout);
}

} // namespace

TEST_CASE("SHA-256 gives the digests of its standard") {
    CHECK(Hash{platform::sha256("").value()}.hex() ==
          "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
    CHECK(Hash{platform::sha256("abc").value()}.hex() ==
          "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("arguments reach a program as they were written") {
    const std::string argument = GENERATE(as<std::string>(), "", "two words", "\"quoted\"", R"(C:\folder\)",
                                          R"(a\\"b\c)", "*", "%PATH% $HOME", unicodeName);
    CHECK(runHelper({"echo", argument, "end"}).out == argument + "\nend\n");
}

TEST_CASE("standard output and error carry any bytes, of any length") {
    std::string bytes(1 << 20, '\0');
    for (std::size_t i = 0; i < bytes.size(); ++i)
        bytes[i] = static_cast<char>(i);
    const platform::ProgramOutput output = runHelper({"copy"}, bytes);
    CHECK(output.end.succeeded());
    CHECK((output.out == bytes));
    CHECK(output.err == "a\nb\r\n");
}

TEST_CASE("a program that fails, crashes, hangs or is missing is told apart") {
    const ProcessEnd failure = runHelper({"fail"}).end;
    CHECK(failure.cause == ProcessEnd::Cause::Exited);
    CHECK(failure.exitCode == 7);
    CHECK(runHelper({"abort"}).end.cause == ProcessEnd::Cause::Crashed);
    CHECK(runHelper({"hang"}, "", 50ms).end.cause == ProcessEnd::Cause::TimedOut);
    CHECK_THROWS_AS(platform::runProgram({"shaderbake-no-such-program"}, "", 1min), std::system_error);
}

TEST_CASE("a program is not looked for in the working directory") {
    const fs::path helper = SHADERBAKE_TEST_HELPER, before = fs::current_path();
    fs::current_path(helper.parent_path());
    CHECK_THROWS_AS(platform::runProgram({helper.stem(), {"echo"}}, "", 1min), std::system_error);
    fs::current_path(before);

    const ScopedVariable path("PATH", fs::absolute(helper).parent_path().string());
    CHECK(platform::runProgram({helper.stem(), {"echo"}}, "", 1min).end.succeeded());
}

TEST_CASE("names and environment variables are UTF-8") {
    const TemporaryFolder folder(Files{{unicodeName, "x"}});
    CHECK(folder.contents() == Files{{unicodeName, "x"}});
    CHECK(fs::exists(folder.path() / u8"caf\u00E9 \u5F71 \U0001F3A8"));
    {
        const ScopedVariable variable("SHADERBAKE_TEST", unicodeName);
        CHECK(platform::environmentVariable("SHADERBAKE_TEST") == unicodeName);
    }
    CHECK_FALSE(platform::environmentVariable("SHADERBAKE_TEST"));
}

TEST_CASE("a file that is being replaced is read whole, old or new") {
    const std::string first(100'000, 'a'), second(50'000, 'b');
    const TemporaryFolder folder(Files{{"file", first}});
    const std::jthread writer([&] {
        for (int round = 0; round < 50; ++round)
            folder.write("file", round % 2 == 0 ? second : first);
    });
    for (int round = 0; round < 50; ++round) {
        const std::string content = folder.read("file");
        REQUIRE((content == first || content == second));
    }
}

TEST_CASE("a missing file, and a folder in a file's place, give the same errors everywhere") {
    const TemporaryFolder folder(Files{{"sub/file", "x"}});
    std::error_code error;
    platform::readFile(folder / "none/file", error);
    CHECK(error == std::errc::no_such_file_or_directory);
    CHECK(platform::replaceFile(folder / "sub/file", folder / "sub"));
    CHECK(platform::writeFile(folder / "sub", "x") == std::errc::is_a_directory);
}

TEST_CASE("the null device is written to, not replaced") {
    const fs::path null = platform::canFork ? "/dev/null" : "NUL";
    CHECK(platform::isDevice(null));
    CHECK_FALSE(platform::writeDevice(null, "x"));
    CHECK_FALSE(platform::isDevice(platform::currentExecutable()));
}

TEST_CASE("a stamp sees a file replaced by one of the same size and time") {
    const TemporaryFolder folder(Files{{"file", "a"}, {"other", "b"}});
    const auto time = fs::last_write_time(folder / "file");
    for (const char* name : {"file", "other"})
        fs::last_write_time(folder / name, time);
    const platform::FileStamp before = platform::stampOf(folder / "file");
    CHECK(platform::stampOf(folder / "file") == before);
    REQUIRE_FALSE(platform::replaceFile(folder / "other", folder / "file"));
    CHECK(platform::stampOf(folder / "file") != before);
    CHECK(platform::stampOf(folder / "other") == platform::FileStamp{});
}

TEST_CASE("a folder's lock keeps others waiting, and leaves nothing behind") {
    const TemporaryFolder folder;
    std::atomic<bool> hasEntered = false;
    std::jthread rival;
    {
        const platform::FolderLock lock(folder.path());
        rival = std::jthread([&] {
            const platform::FolderLock second(folder.path());
            hasEntered = true;
        });
        std::this_thread::sleep_for(100ms);
        CHECK_FALSE(hasEntered);
    }
    rival.join();
    CHECK(hasEntered);
    CHECK(fs::is_empty(folder.path()));
    CHECK_THROWS_AS(platform::FolderLock(folder / "missing"), std::system_error);
}

TEST_CASE("a missing library says why") {
    const platform::SharedLibrary library("shaderbake-no-such-library");
    CHECK_FALSE(library.isLoaded());
    CHECK_THAT(library.error(), Catch::Contains("shaderbake-no-such-library"));
    CHECK(library.find<void (*)()>("main") == nullptr);
}
