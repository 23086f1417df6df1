#include "diagram/graphviz.h"

#include "base/errors.h"
#include "base/strings.h"
#include "platform/process.h"

#include <fmt/format.h>

namespace shaderbake::diagram {

std::string layOut(std::string_view dot, std::string_view format) {
    platform::ProgramOutput result;
    try {
        result = platform::runProgram({"dot", {fmt::format("-T{}", format)}}, dot, std::chrono::minutes(1));
    } catch (const std::system_error& error) {
        throw EnvironmentError(fmt::format("cannot run 'dot' to make {}: {}; install Graphviz (apt install graphviz), "
                                           "or use --format dot, mermaid or text",
                                           toUpper(format), error.code().message()));
    }
    if (result.end.cause == platform::ProcessEnd::Cause::TimedOut)
        throw EnvironmentError("Graphviz could not lay this graph out within a minute; try --format text");
    if (!result.end.succeeded())
        throw EnvironmentError(fmt::format("Graphviz failed: {}", trim(result.err)));
    return std::move(result.out);
}

} // namespace shaderbake::diagram
