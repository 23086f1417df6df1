// The user's own compilers, which finish the targets that we cannot write ourselves.
#pragma once

#include "base/cancellation.h"
#include "base/hash.h"
#include "compile/job.h"
#include "platform/process.h"

namespace shaderbake {

struct Tool {
    Target target;
    platform::CommandLine command;
    /// Covers its files and what it says its version is, but not where it is installed.
    Hash identity;
};

/// `command` is a program and its first arguments. If it is empty, the environment is asked, and then the PATH.
/// Throws EnvironmentError, which says where to get the tool, if there is none.
Tool findTool(Target target, std::string command);

struct ToolSettings {
    std::span<const Tool> tools;
    CompileOptions options;
    bool keepsSource;
    unsigned jobs;
    double seconds;
    const Cancellation& cancellation;
};

/// A job's result, in which the objects of the tools' targets are still the tools' input.
struct UnfinishedResult {
    glsl::Stage stage;
    CompileResult* result;
};

/// Runs the tools side by side, once for each distinct input. What a tool refuses becomes a fault of its results.
void runTools(std::span<const UnfinishedResult> results, const ToolSettings& settings);

} // namespace shaderbake
