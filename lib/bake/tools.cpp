#include "bake/tools.h"

#include "base/errors.h"
#include "base/files.h"
#include "base/parallel.h"
#include "base/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>

namespace shaderbake {
namespace {

/// Splits at blanks that are outside quotes. A backslash is an ordinary character, as it is in a Windows path.
std::vector<std::string> splitCommand(std::string_view command) {
    std::vector<std::string> words(1);
    char quote = 0;
    for (const char c : trim(command)) {
        if (quote == 0 ? c == '"' || c == '\'' : c == quote)
            quote = quote == 0 ? c : '\0';
        else if (quote != 0 || !isBlank(c))
            words.back() += c;
        else if (!words.back().empty())
            words.emplace_back();
    }
    return words;
}

bool isFile(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

/// Folders on the PATH that are relative are passed over: the working directory may be a pack that a stranger made.
std::optional<fs::path> findExecutable(const fs::path& name) {
    if (name.has_parent_path())
        return isFile(name) ? std::optional(fs::absolute(name)) : std::nullopt;
    const std::string folders = platform::environmentVariable("PATH").value_or("");
    for (const std::string_view folder : split(folders, platform::pathSeparator))
        for (const std::string_view suffix : {platform::executableSuffix, std::string_view()})
            if (const fs::path path = (folder / name) += suffix; path.is_absolute() && isFile(path))
                return path;
    return std::nullopt;
}

platform::ProgramOutput runTool(const ToolInfo& info, const platform::CommandLine& command, double seconds) {
    try {
        return runProgram(command, "", std::chrono::milliseconds(static_cast<std::int64_t>(seconds * 1000)));
    } catch (const std::system_error& error) {
        throw EnvironmentError(
            fmt::format("cannot run {} as '{}': {}", info.name, command.program.string(), error.code().message()));
    }
}

/// fxc and dxc are small programs that load the compiler itself from a library.
void addFiles(KeyBuilder& key, const fs::path& file) {
    key.add("file", Hash::of(readFile(file).value_or("")));
    const fs::path folder = realPath(file).parent_path();
    for (const char* library : {"d3dcompiler_47.dll", "dxcompiler.dll", "dxil.dll", "../lib/libdxcompiler.so",
                                "../lib/libdxcompiler.dylib", "../lib/libdxil.so"})
        if (isFile(folder / library))
            key.add(library, Hash::of(readFile(folder / library).value_or("")));
}

/// A folder that only this user can enter, and that goes with this object.
class ScratchFolder {
public:
    ScratchFolder() {
        std::random_device random;
        do
            path_ = fs::temp_directory_path() / fmt::format("shaderbake-{:08x}{:08x}", random(), random());
        while (!fs::create_directory(path_));
        fs::permissions(path_, fs::perms::owner_all);
    }
    ~ScratchFolder() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    const fs::path& path() const { return path_; }

private:
    fs::path path_;
};

struct ToolInput {
    Target target;
    glsl::Stage stage;
    std::string content;
    auto operator<=>(const ToolInput&) const = default;
};

/// The object, or else why there is none.
struct ToolOutput {
    std::string content{}, refusal{};
};

/// The files have these names in the tool's working directory, so that no path of this machine gets into an object.
std::vector<std::string> argumentsFor(const ToolInput& input, const ToolSettings& settings, const std::string& from,
                                      const std::string& to) {
    if (input.target == Target::Wgsl)
        return {from, to};
    const std::uint32_t model = shaderModelOf(input.target, settings.options.versions);
    const char letter = input.stage == glsl::Stage::Vertex ? 'v' : input.stage == glsl::Stage::Fragment ? 'p' : 'c';
    const bool isDxc = input.target == Target::Dxil;
    std::vector<std::string> arguments{"-T", fmt::format("{}s_{}_{}", letter, model / 10, model % 10), "-E", "main"};
    const auto add = [&](bool wanted, std::initializer_list<const char*> words) {
        if (wanted)
            arguments.insert(arguments.end(), words.begin(), words.end());
    };
    add(!isDxc, {"-nologo"});
    // HLSL 2021 refuses the vector conditions that SPIRV-Cross writes.
    add(isDxc, {"-HV", "2018"});
    add(isDxc && model >= 62, {"-enable-16bit-types"});
    add(!isDxc && model == 51, {"-enable_unbounded_descriptor_tables"});
    add(settings.options.strip, {"-Qstrip_reflect"});
    add(settings.keepsSource, {"-Zi"});
    add(settings.keepsSource && isDxc, {"-Qembed_debug"});
    arguments.insert(arguments.end(), {"-Fo", to, from});
    return arguments;
}

std::string explainRefusal(const platform::ProgramOutput& output, double seconds) {
    constexpr std::size_t mostLines = 6;
    if (output.end.cause == platform::ProcessEnd::Cause::TimedOut)
        return fmt::format("it ran past the time limit of {} s", seconds);
    const std::string said = output.err + "\n" + output.out;
    std::vector<std::string> lines;
    // The other lines are carets and frames, which mean nothing once they are joined.
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    for (const std::string_view line : split(said, '\n'))
        if (std::ranges::any_of(line, isLetter) && static_cast<unsigned char>(trim(line)[0]) < 0x80)
            lines.emplace_back(trim(line));
    const auto isError = [](const std::string& line) { return toLower(line).find("error") != std::string::npos; };
    if (const auto first = std::ranges::find_if(lines, isError); first != lines.end())
        lines.erase(lines.begin(), first);
    lines.resize(std::min(lines.size(), mostLines));
    if (!lines.empty())
        return printable(join(lines, "; "));
    return output.end.succeeded() ? "it wrote no output"
           : output.end.cause == platform::ProcessEnd::Cause::Exited
               ? fmt::format("it exited with status {}", output.end.exitCode)
               : "it crashed: " + output.end.crash;
}

ToolOutput convert(const ToolInput& input, const ToolSettings& settings) {
    const Tool& tool = *std::ranges::find(settings.tools, input.target, &Tool::target);
    const ScratchFolder folder;
    const std::string from = input.target == Target::Wgsl ? "stage.spv" : "stage.hlsl";
    const std::string to = "stage" + std::string(extensionOf(input.target));
    writeFileAtomically(folder.path() / from, input.content);
    platform::CommandLine command = tool.command;
    command.directory = folder.path();
    std::ranges::move(argumentsFor(input, settings, from, to), std::back_inserter(command.arguments));
    const platform::ProgramOutput output = runTool(infoOf(input.target).tool.value(), command, settings.seconds);
    std::string content = output.end.succeeded() ? readFile(folder.path() / to).value_or("") : "";
    if (content.empty())
        return {.refusal = explainRefusal(output, settings.seconds)};
    // GLSL lets a look-up stand under any condition, and WGSL only if it is told to.
    if (input.target == Target::Wgsl && input.stage == glsl::Stage::Fragment)
        content.insert(0, "diagnostic(off, derivative_uniformity);\n\n");
    return {std::move(content)};
}

} // namespace

Tool findTool(Target target, std::string command) {
    constexpr double secondsToAnswer = 60;
    const ToolInfo& info = infoOf(target).tool.value();
    if (command.empty())
        command = platform::environmentVariable(std::string(info.variable)).value_or("");
    if (trim(command).empty())
        command = info.name;
    // A path with blanks in it needs no quotes if it is the whole command.
    std::vector<std::string> words = findExecutable(command) ? std::vector{command} : splitCommand(command);
    const auto program = findExecutable(words[0]);
    if (!program)
        throw EnvironmentError(fmt::format("-t {} needs {}, and '{}' was not found: {}. Put it on the PATH, or give "
                                           "its command with {} or in {}",
                                           nameOf(target), info.name, words[0], info.whereToGet, info.flag,
                                           info.variable));
    Tool tool{target, {*program, {words.begin() + 1, words.end()}}, {}};
    KeyBuilder key;
    addFiles(key, *program);
    for (std::string& argument : tool.command.arguments) {
        // It will run in another directory.
        if (isFile(argument))
            addFiles(key, argument = fs::absolute(argument).string());
        else
            key.add("argument", argument);
    }
    // The command may be a script that finds the real tool elsewhere. fxc gives its version with its help.
    const ScratchFolder folder;
    platform::CommandLine question{tool.command.program, tool.command.arguments, folder.path()};
    question.arguments.emplace_back(target == Target::Dxbc ? "-?" : "--version");
    tool.identity = key.add("version", runTool(info, question, secondsToAnswer).out).finish();
    return tool;
}

void runTools(std::span<const UnfinishedResult> results, const ToolSettings& settings) {
    std::map<ToolInput, ToolOutput> outputs;
    std::vector<std::pair<const ToolInput, ToolOutput>*> distinct;
    for (const auto& [stage, result] : results)
        for (const CompiledObject& object : result->objects)
            if (infoOf(object.target).tool)
                if (const auto [entry, isNew] = outputs.try_emplace({object.target, stage, object.content}); isNew)
                    distinct.push_back(&*entry);
    parallelFor(distinct.size(), settings.jobs, [&](std::size_t i) {
        settings.cancellation.throwIfRequested();
        distinct[i]->second = convert(distinct[i]->first, settings);
    });
    for (const auto& [stage, result] : results) {
        for (CompiledObject& object : result->objects) {
            const auto& tool = infoOf(object.target).tool;
            if (!tool)
                continue;
            const ToolOutput& output = outputs.at({object.target, stage, object.content});
            object.content = output.content;
            if (!output.refusal.empty())
                result->faults.push_back(
                    {CompileFault::Kind::Tool, 0, std::string(tool->name), output.refusal,
                     object.target == Target::Wgsl
                         ? ""
                         : "its lines are those of the HLSL that 'shaderbake emit -t hlsl' prints"});
        }
    }
}

} // namespace shaderbake
