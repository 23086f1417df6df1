#pragma once

#include "compile/judge_job.h"
#include "verdict/sent_stage.h"

namespace shaderbake::verdict {

/// A whole program on its way to the machine's driver, and the driver's answer on its way back to the author.
class DriverOpinion {
public:
    DriverOpinion(const EngineCompiler& compiler, const Setting& setting);

    DriverJob job() const;
    void report(const DriverResult& result, Diagnostics& diagnostics) const;
    /// For a driver that died or hung: `what` completes "the driver ...".
    void reportCrash(std::string_view what, Diagnostics& diagnostics) const;

private:
    Span placeOf(const DriverResult::Complaint& complaint) const;

    const Program* program_;
    std::vector<EngineStage> stages_;
    std::vector<glsl::Output> texts_;
};

} // namespace shaderbake::verdict
