#include "driver/results.h"

#include "bake/version.h"
#include "base/errors.h"
#include "base/strings.h"
#include "cache/shared_cache.h"
#include "project/front_ends.h"
#include "report/messages.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

namespace shaderbake::driver {
namespace {

/// The public and the internal types have members of the same names, so one function converts either way.
template <typename To, typename From>
To convertLocation(const From& from) {
    return {from.file, from.assetPath, from.line, from.column, from.length, from.excerpt};
}

/// All but the code.
template <typename To, typename From>
To convertDiagnostic(const From& from) {
    using ToLocation = decltype(To::location);
    To to{.severity = static_cast<decltype(To::severity)>(from.severity),
          .location = convertLocation<ToLocation>(from.location),
          .message = from.message,
          .help = from.help,
          .setting = from.setting,
          .program = from.program};
    to.alsoIn = from.alsoIn;
    to.reproduce = from.reproduce;
    for (const auto& note : from.notes)
        to.notes.push_back({convertLocation<ToLocation>(note.location), note.message});
    return to;
}

static_assert(static_cast<api::Severity>(Severity::Warning) == api::Severity::Warning &&
              static_cast<api::Severity>(Severity::Error) == api::Severity::Error);

} // namespace

std::vector<api::Diagnostic> toPublic(std::span<const Diagnostic> diagnostics) {
    std::vector<api::Diagnostic> converted;
    for (const Diagnostic& diagnostic : diagnostics)
        converted.emplace_back(convertDiagnostic<api::Diagnostic>(diagnostic)).code = diagnostic.code->name;
    return converted;
}

std::string formatPublic(std::span<const api::Diagnostic> diagnostics, api::MessageFormat format, bool colors) {
    std::map<std::string_view, Code> codes;
    for (const Code* code : allCodes())
        codes.emplace(code->name, *code);
    std::vector<Diagnostic> converted;
    for (const api::Diagnostic& diagnostic : diagnostics) {
        Diagnostic& added = converted.emplace_back(convertDiagnostic<Diagnostic>(diagnostic));
        // A caller may add diagnostics of its own.
        added.code = &codes.try_emplace(diagnostic.code, Code{diagnostic.code, added.severity, ""}).first->second;
    }
    return formatMessages(converted, {format, colors, version()});
}

void runGuarded(api::Result& result, const std::function<void()>& work) {
    const auto started = std::chrono::steady_clock::now();
    const auto fail = [&](api::Status status, const std::exception& error) {
        result.status = status;
        result.error = error.what();
    };
    try {
        work();
    } catch (const UsageError& error) {
        fail(api::Status::WrongUsage, error);
    } catch (const EnvironmentError& error) {
        fail(api::Status::Failure, error);
    } catch (const std::system_error& error) {
        fail(api::Status::Failure, error);
    } catch (const Cancelled&) {
        result.status = api::Status::Cancelled;
    }
    result.statistics.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
}

void recordBake(std::span<const Selection> selections, const BakeResult& baked, const SharedCache* remote,
                api::Result& result) {
    result.statistics = {.programs = selections.size(),
                         .stages = baked.build.jobs.size(),
                         .compiled = baked.compiled,
                         .fetched = baked.fetched};
    for (const Selection& selection : selections)
        result.statistics.permutations += selection.settings.size();
    // Not a diagnostic: -Werror must not let a server fail a build.
    if (remote && !remote->warning().empty())
        result.notices.push_back(remote->warning());
}

std::string spellCounts(const api::Statistics& statistics, std::string_view between) {
    return fmt::format("{}, {}{}{}", countOf(statistics.programs, "program"),
                       countOf(statistics.permutations, "permutation"), between,
                       countOf(statistics.stages, "distinct stage"));
}

} // namespace shaderbake::driver
