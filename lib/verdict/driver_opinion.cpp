#include "verdict/driver_opinion.h"

#include "bake/codes.h"
#include "base/strings.h"
#include "glsl/printer.h"
#include "verdict/codes.h"
#include "verdict/varying_patches.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace shaderbake::verdict {
namespace {

/// The first name in quotes, as in "`name'" or "\"name\"".
std::string_view quotedName(std::string_view message) {
    const std::size_t open = message.find_first_of("`'\"");
    const std::string_view rest = open == std::string_view::npos ? "" : message.substr(open + 1);
    return {rest.begin(), std::ranges::find_if_not(rest, isWordCharacter)};
}

} // namespace

DriverOpinion::DriverOpinion(const EngineCompiler& compiler, const Setting& setting) : program_(&compiler.program()) {
    Diagnostics reportedAlready;
    stages_.reserve(program_->stages.size());
    for (std::size_t stage = 0; stage < program_->stages.size(); ++stage)
        stages_.push_back(compiler.send(stage, setting, reportedAlready));
    for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
        if (compiler.build().patchesVaryings && stage + 1 < stages_.size())
            patchVaryings(stages_[stage], stages_[stage + 1]);
        texts_.push_back(textOf(stages_[stage]));
    }
}

DriverJob DriverOpinion::job() const {
    using enum DriverJob::Context;
    const glsl::Version version = stages_.front().version;
    DriverJob job{version.es ? Embedded : version.number >= 150 ? Core : Compatibility};
    for (std::size_t stage = 0; stage < stages_.size(); ++stage)
        job.shaders.push_back({stages_[stage].stage, glsl::printForCompiler(texts_[stage])});
    return job;
}

void DriverOpinion::report(const DriverResult& result, Diagnostics& diagnostics) const {
    // What a driver says after its first complaint about a shader mostly follows from that one.
    std::set<std::uint32_t> refused;
    for (const DriverResult::Complaint& complaint : result.complaints) {
        if (!refused.insert(complaint.shader).second)
            continue;
        if (complaint.shader < stages_.size() && complaint.line == 1)
            diagnostics.report(codes::driverTooOld, stages_[complaint.shader].versionWhere,
                               fmt::format("the driver has no {}, and so cannot judge this",
                                           spellLanguage(stages_[complaint.shader].version)));
        else
            diagnostics.report(codes::driverRefuses, placeOf(complaint), "the driver refuses this: " + complaint.text);
    }
}

void DriverOpinion::reportCrash(std::string_view what, Diagnostics& diagnostics) const {
    diagnostics.report(shaderbake::codes::compilerCrash, program_->where, fmt::format("the driver {}", what));
}

Span DriverOpinion::placeOf(const DriverResult::Complaint& complaint) const {
    if (complaint.shader < stages_.size() && complaint.line > 0) {
        const glsl::Output& text = texts_[complaint.shader];
        const MappedText& source = *stages_[complaint.shader].source;
        const std::ptrdiff_t index = glsl::tokenOnLine(text, complaint.line);
        if (index < 0)
            return text.directives[complaint.line - 1].second.originIn(source);
        if (!text.tokens.empty())
            return text.tokens[std::min(static_cast<std::size_t>(index), text.tokens.size() - 1)].originIn(source);
    }
    // A linker gives no line, but mostly a name.
    const std::string_view name = quotedName(complaint.text);
    for (std::size_t stage = stages_.size(); stage-- > 0;)
        if (const auto token = std::ranges::find(texts_[stage].tokens, name, &glsl::Token::text);
            token != texts_[stage].tokens.end())
            return token->originIn(*stages_[stage].source);
    return program_->where;
}

} // namespace shaderbake::verdict
