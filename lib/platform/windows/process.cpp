#include "platform/process.h"

#include "platform/environment.h"
#include "platform/windows/launch.h"
#include "platform/windows/transfer.h"

#include <algorithm>
#include <array>
#include <random>

namespace shaderbake::platform {
namespace {

std::wstring uniqueName() {
    return L"shaderbake-" + std::to_wstring(processId()) + L"-" + std::to_wstring(std::random_device{}());
}

/// Unlike a pipe, it cannot fill up and leave both processes waiting.
class ScratchFile {
public:
    explicit ScratchFile(std::string_view content = "")
        : file_(Handle::require(::CreateFileW((std::filesystem::temp_directory_path() / uniqueName()).c_str(),
                                              GENERIC_READ | GENERIC_WRITE, 0, nullptr, CREATE_NEW,
                                              FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr))) {
        if (const std::error_code error = writeAll(handle(), content))
            throw std::system_error(error);
        rewind();
    }

    HANDLE handle() const { return file_.get(); }

    std::string content() const {
        rewind();
        std::error_code ignored;
        return readAll(handle(), ignored);
    }

private:
    void rewind() const { ::SetFilePointer(handle(), 0, nullptr, FILE_BEGIN); }

    Handle file_;
};

constexpr DWORD pipeBytes = 65536;

} // namespace

ProgramOutput runProgram(const CommandLine& command, std::string_view input, std::chrono::milliseconds timeout) {
    const ScratchFile in(input), out, err;
    const Handle process = launch(command, in.handle(), out.handle(), err.handle());
    const bool isLate = ::WaitForSingleObject(process.get(), static_cast<DWORD>(timeout.count())) == WAIT_TIMEOUT;
    if (isLate)
        ::TerminateProcess(process.get(), 1);
    const ProcessEnd end = awaitEnd(process);
    return {isLate ? ProcessEnd{ProcessEnd::Cause::TimedOut} : end, out.content(), err.content()};
}

struct ChildProcess::State {
    explicit State(Handle ownEnd) : pipe(std::move(ownEnd)) {}
    ~State() {
        if (process) {
            ::TerminateProcess(process.get(), 1);
            awaitEnd(process);
        }
    }

    /// Starts whichever transfer is not under way.
    void resume() {
        if (reading.isIdle())
            reading.read(incoming);
        if (writing.isIdle() && !unsent.empty()) {
            outgoing = std::exchange(unsent, {});
            writing.write(outgoing);
        }
    }

    Handle pipe, process;
    std::string unsent, outgoing;
    std::array<char, pipeBytes> incoming{};
    Transfer reading{pipe.get()}, writing{pipe.get()};
};

ChildProcess::ChildProcess(std::unique_ptr<State> state) : state_(std::move(state)) {}
ChildProcess::ChildProcess(ChildProcess&&) noexcept = default;
ChildProcess& ChildProcess::operator=(ChildProcess&&) noexcept = default;
ChildProcess::~ChildProcess() = default;

ChildProcess ChildProcess::spawn(const CommandLine& command) {
    // A named pipe, since an anonymous one cannot be read in the background. It admits one client, which is us.
    const std::wstring name = LR"(\\.\pipe\)" + uniqueName();
    auto state = std::make_unique<State>(Handle::require(
        ::CreateNamedPipeW(name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                           PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, pipeBytes, pipeBytes, 0, nullptr)));
    const auto open = [](const wchar_t* path) {
        return Handle::require(::CreateFileW(path, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                             nullptr, OPEN_EXISTING, 0, nullptr));
    };
    const Handle childsEnd = open(name.c_str()), nowhere = open(L"NUL");
    state->process = launch(command, childsEnd.get(), childsEnd.get(), nowhere.get());
    return ChildProcess(std::move(state));
}

ChildProcess ChildProcess::fork(const std::function<void()>& /*body*/) {
    throw std::system_error(std::make_error_code(std::errc::function_not_supported));
}

void ChildProcess::send(std::string_view bytes) {
    state_->unsent += bytes;
}

bool ChildProcess::exchange(std::string& received) {
    state_->writing.collect();
    received.append(state_->incoming.data(), state_->reading.collect());
    state_->resume();
    return !state_->reading.isBroken();
}

void ChildProcess::waitForAny(std::span<ChildProcess* const> children) {
    std::vector<HANDLE> events;
    for (const ChildProcess* child : children) {
        State& state = *child->state_;
        state.resume();
        if (state.reading.isBroken())
            return;
        events.push_back(state.reading.event());
        if (state.writing.isPending())
            events.push_back(state.writing.event());
    }
    // One call can wait for only so many. With more, the rest are polled.
    const std::size_t count = std::min<std::size_t>(events.size(), MAXIMUM_WAIT_OBJECTS);
    const DWORD timeout = count == events.size() ? INFINITE : 1;
    if (::WaitForMultipleObjects(static_cast<DWORD>(count), events.data(), FALSE, timeout) == WAIT_FAILED)
        throw std::system_error(lastError(), "cannot wait for a child process");
}

void ChildProcess::kill() {
    ::TerminateProcess(state_->process.get(), 1);
}

ProcessEnd ChildProcess::wait() {
    ::DisconnectNamedPipe(state_->pipe.get());
    return awaitEnd(state_->process);
}

} // namespace shaderbake::platform
