#include "base/strings.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "cli/shared_flags.h"
#include "driver/session.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

std::string describeValues(const Axis& axis) {
    const auto spell = [&](std::size_t value) {
        const std::string& label = axis.values[value].label;
        return axis.kind == Axis::Kind::Switch ? label.empty() ? "off" : "on" : label.empty() ? "unset" : label;
    };
    if (axis.pinned)
        return spell(*axis.pinned) + " (pinned)";
    constexpr std::size_t mostShown = 12;
    std::vector<std::string> values;
    for (std::size_t value = 0; value < axis.values.size(); ++value)
        if (value < mostShown || value == axis.defaultValue)
            values.push_back(value == axis.defaultValue ? fmt::format("[{}]", spell(value)) : spell(value));
    if (values.size() < axis.values.size())
        values.push_back(fmt::format("and {} more", axis.values.size() - values.size()));
    return join(values, " ") + (axis.onRequest ? " (only on request)" : "");
}

std::string describeProgram(const Program& program, long double count) {
    std::string text = printable(fmt::format("{}: {}", program.name(), countPermutations(count)));
    if (!program.presets.empty())
        text += ", " + countOf(program.presets.size(), "preset");
    text += "\n";
    std::size_t width = 0;
    for (const Axis& axis : program.axes)
        width = std::max(width, axis.name.size());
    for (const Axis& axis : program.axes)
        text += printable(fmt::format("    {:{}}  {}", axis.name, width, describeValues(axis))) + "\n";
    for (const Exclusion& exclusion : program.exclusions)
        text += printable(fmt::format("    rule: {}", exclusion.reason)) + "\n";
    return text;
}

class ListCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"list", "Show programs, their axes (defaults in brackets) and permutation counts",
                "  shaderbake list\n"
                "  shaderbake list jme3-core.jar --only '*PBRLighting*' -U NumberOfBones"};
    }

    std::vector<Flag> flags() override {
        return shared_.with({shared_.pathsFlag()}, {SettingSpec::Group::Input, SettingSpec::Group::Messages});
    }

    ExitStatus run(const Console& console) override {
        const auto executor = console.makeExecutor();
        driver::Session session(shared_.request(), {*executor});
        std::string text;
        long double total = 0;
        for (const Program* program : session.workspace.programs()) {
            try {
                Space space(*program);
                const long double count = space.logic().count(space.usual());
                text += describeProgram(*program, count);
                total += count;
            } catch (const LogicTooLarge&) {
                reportTooLarge(*program, session.diagnostics);
            }
        }
        const ExitStatus status = Reporter(console).report(session.verdict());
        console.out(fmt::format("{}{}, {}\n", text, countOf(session.workspace.programs().size(), "program"),
                                countPermutations(total)));
        return status;
    }

private:
    SharedFlags shared_;
};

} // namespace

std::unique_ptr<Command> listCommand() {
    return std::make_unique<ListCommand>();
}

} // namespace shaderbake::cli
