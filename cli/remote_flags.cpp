#include "cli/remote_flags.h"

#include "base/errors.h"
#include "base/strings.h"
#include "platform/environment.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

std::string fromEnvironment(const char* name) {
    std::string text = platform::environmentVariable(name).value_or("");
    if (printable(text) != text)
        throw UsageError(fmt::format("{} holds a line break or another control character", name));
    return text;
}

} // namespace

std::vector<Flag> RemoteFlags::flags() {
    const std::string group = "Sharing";
    return {
        {"--remote", "DIR|URL", "Fetch stages from a shared cache, and add to it", &location_, group},
        {"--remote-read-only", "", "Never write to the shared cache", &isReadOnly_, group},
        {"--remote-timeout", "SECONDS", "Give up on a server that takes longer over a request (5)", &timeout_, group}};
}

std::optional<api::RemoteCache> RemoteFlags::request() const {
    // So that --remote "$CACHE" works where CACHE is not set.
    if (location_.empty())
        return std::nullopt;
    api::RemoteCache remote{.location = location_,
                            .isReadOnly = isReadOnly_,
                            .user = fromEnvironment("SHADERBAKE_REMOTE_USER"),
                            .password = fromEnvironment("SHADERBAKE_REMOTE_PASSWORD"),
                            .token = fromEnvironment("SHADERBAKE_REMOTE_TOKEN"),
                            .certificates = fromEnvironment("SHADERBAKE_REMOTE_CA_FILE")};
    if (!timeout_.empty()) {
        const auto seconds = parseReal(timeout_);
        if (!seconds)
            throw UsageError(fmt::format("--remote-timeout: '{}' is not a number of seconds", timeout_));
        remote.timeoutSeconds = *seconds;
    }
    return remote;
}

} // namespace shaderbake::cli
