#include "base/strings.h"
#include "cli/commands.h"
#include "cli/session.h"
#include "preview/portrait.h"
#include "preview/sample.h"
#include "project/pins.h"
#include "render/png_codec.h"
#include "render/sheet.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

/// A sheet shows every permutation up to this many.
constexpr std::size_t fewTiles = 24;
constexpr render::Rgba failureColour{74, 24, 32, 255};
constexpr std::size_t mostTiles = 256, mostSheetPixels = std::size_t{64} << 20;

Pack& packOf(Workspace& workspace, const Program& program) {
    return std::ranges::find_if(workspace.members(),
                                [&](const Workspace::Member& member) {
                                    return std::ranges::any_of(member.pack.programs,
                                                               [&](const Program& p) { return &p == &program; });
                                })
        ->pack;
}

/// From the weakest: a material's values, shaderbake.json's, then -D and -U.
Preset givenValues(const Settings& settings, const Pack& pack, const Program& program) {
    const Preset* material = findNamed(program.presets, settings.preset);
    Preset given = material ? *material : program.isDependency ? program.presets.front() : Preset{};
    for (const auto& [name, value] : definedValues(pack.project, program))
        given.values.try_emplace(name, value);
    for (const auto& [name, value] : settings.pins) {
        const Parameter* parameter = findNamed(program.parameters, name);
        if (value)
            given.values[name] = *value;
        else if (parameter && parameter->kind == Parameter::Kind::Boolean)
            given.values[name] = "true";
    }
    return given;
}

std::string tileLabel(const Program& program, const Setting& setting, bool namesSignature) {
    const std::string changes = describeSetting(program.axes, setting);
    return (namesSignature ? "@" + program.signature + "\n" : "") + (changes.empty() ? "defaults" : changes);
}

/// The tiles of each signature.
using Rows = std::vector<std::vector<render::Tile>>;

/// Signatures with equally many tiles get a column each.
render::Picture arrange(const Rows& rows, const std::string& title, std::uint32_t columns) {
    const bool isGrid = columns == 0 && rows.size() > 1 && rows[0].size() > 1 &&
                        std::ranges::all_of(rows, [&](const auto& row) { return row.size() == rows[0].size(); });
    std::vector<render::Tile> tiles;
    if (isGrid) {
        for (std::size_t index = 0; index < rows[0].size(); ++index)
            for (const auto& row : rows)
                tiles.push_back(row[index]);
    } else {
        for (const auto& row : rows)
            tiles.insert(tiles.end(), row.begin(), row.end());
    }
    return render::contactSheet(tiles, title, isGrid ? static_cast<std::uint32_t>(rows.size()) : columns);
}

class RenderCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"render", "Draw a material, or a contact sheet of its permutations, to a PNG",
                "  shaderbake render Brick.j3m -o brick.png\n"
                "  shaderbake render Water.j3md -D Color=\"1 0 0 1\" -D ColorMap=waves.png --shape cube\n"
                "  shaderbake render Water.j3md --sheet -o sheet.png"};
    }

    std::vector<Flag> flags() override {
        using enum SettingSpec::Group;
        return shared_.with(
            {{"FILE", "", "A material definition, a material, or a pack with --only", &shared_.paths},
             {"-o,--output", "FILE", "The PNG to write, or - for standard output (NAME.preview.png)", &output_},
             {"--technique", "NAME", "Which technique (Default, or else the first)", &technique_},
             {"--signature", "NAME", "Which signature (the first; on a sheet, all)", &signature_},
             {"--shape", "SHAPE", "sphere, cube, quad, screen or filter (sphere, if it takes a camera)", &shape_},
             {"--size", "N|WxH", "In pixels (512; for each tile of a sheet, 256)", &size_},
             {"--time", "SECONDS", "The value of the world parameter Time (0)", &time_},
             {"--show", "OUTPUT", "Which fragment output, by its name (the first)", &shown_},
             {"--sheet", "", "A contact sheet of the permutations that -D and -U leave open", &wantsSheet_},
             {"--columns", "N", "Tiles in each row of the sheet", &columns_},
             {"--validate", "", "Draw under Vulkan's validation layer, and fail if it objects", &validates_}},
            {Input, Permutations, Targets, Messages});
    }

    ExitStatus run(const Console& console) override {
        if (shared_.paths.size() != 1)
            throw UsageError("render needs one FILE");
        const Pose pose = parsePose();
        const auto columns = parseInteger(columns_).value_or(-1);
        if (columns < 0 || columns > static_cast<std::int64_t>(mostTiles))
            throw UsageError(fmt::format("--columns: '{}' is not a whole number up to {}", columns_, mostTiles));
        if (!output_.empty() && fs::path(output_).has_extension() && !toLower(output_).ends_with(".png"))
            throw UsageError(fmt::format("-o: render writes PNG, and '{}' is named as something else", output_));

        Session session(shared_, console, {.picksOneProgram = true});
        Program* program = session.chooseProgram(technique_, signature_);
        const Rows rows = program ? draw(session, *program, pose) : Rows{};
        const ExitStatus status = session.report() ? ExitStatus::Success : ExitStatus::InputErrors;
        if (rows.empty())
            return ExitStatus::InputErrors;

        const std::string title = program->isDependency ? program->presets.front().name
                                                        : program->name().substr(0, program->name().rfind('@'));
        const std::string png = render::encodePng(
            wantsSheet_ ? arrange(rows, title, static_cast<std::uint32_t>(columns)) : rows[0][0].picture);
        if (output_ == "-") {
            console.out(png);
            return status;
        }
        // Plain NAME.png is often the material's own texture.
        if (output_.empty())
            output_ = fs::path(program->isDependency ? title : program->file).stem().string() + ".preview.png";
        writeFileIfChanged(output_, png);
        std::size_t count = 0;
        for (const auto& row : rows)
            count += row.size();
        session.summarize(fmt::format("Drew {}{} into {}", wantsSheet_ ? countOf(count, "permutation") + " of " : "",
                                      title, output_));
        return status;
    }

private:
    Pose parsePose() const {
        const std::string size = !size_.empty() ? size_ : wantsSheet_ ? "256" : "512";
        const std::vector<std::string_view> sides = split(size, 'x');
        const auto side = [&](std::string_view text) {
            const auto pixels = parseInteger(text).value_or(0);
            if (sides.size() > 2 || pixels < 1 || pixels > render::largestDrawSide)
                throw UsageError(fmt::format("--size: '{}' is not like 512 or 640x480, with sides up to {}", size,
                                             render::largestDrawSide));
            return static_cast<std::uint32_t>(pixels);
        };
        if (!shape_.empty() && !render::parseShape(shape_))
            throw UsageError(fmt::format("--shape: '{}' is not one of sphere, cube, quad, screen, filter", shape_));
        const auto time = parseReal(time_);
        if (!time)
            throw UsageError(fmt::format("--time: '{}' is not a number of seconds", time_));
        return {render::parseShape(shape_), side(sides.front()), side(sides.back()), *time, shown_};
    }

    std::vector<Selection> selectTiles(Session& session, Program& chosen, const Pose& pose) const {
        if (!wantsSheet_)
            return {selectPermutations(chosen, {PermutationMode::Exact}, session.diagnostics)};
        const Settings& settings = session.settings;
        std::vector<Selection> selections;
        std::size_t count = 0;
        std::vector<Program*> programs = session.workspace.programs();
        std::erase_if(programs, [&](const Program* program) {
            return program->technique != chosen.technique || (!signature_.empty() && program != &chosen);
        });
        for (Program* program : programs) {
            if (program->isDependency)
                pinPreset(*program, program->presets.front());
            selections.push_back(
                settings.permutations
                    ? selectPermutations(*program, {*settings.permutations, settings.budget}, session.diagnostics)
                    : selectSample(*program, fewTiles / programs.size(), settings.budget, session.diagnostics));
            count += selections.back().settings.size();
        }
        if (count > mostTiles || count * pose.width * pose.height > mostSheetPixels)
            throw UsageError(fmt::format("{} at this size are too many for one sheet; pin axes with -D and -U, or "
                                         "lower --size",
                                         countOf(count, "permutation")));
        if (count == 0 && !session.diagnostics.hasErrors())
            throw UsageError("--permutations leaves nothing to draw");
        return selections;
    }

    /// A sheet goes on past permutations that do not compile, and marks them.
    Rows draw(Session& session, Program& chosen, const Pose& pose) const {
        const std::vector<Selection> selections = selectTiles(session, chosen, pose);
        const BakeOptions options = forDrawing(session.settings.bake);
        Cache cache = Cache::inMemory();
        const Manifest manifest =
            asShipped(bake(selections, options, cache, session.diagnostics, session.observer()).manifest);
        if (std::ranges::all_of(manifest.programs, [](const BakedProgram& p) { return p.permutations.empty(); }) ||
            (!wantsSheet_ && session.diagnostics.hasErrors()))
            return {};

        Pack& pack = packOf(session.workspace, chosen);
        TextureShelf textures(pack.assets, session.diagnostics);
        for (const auto& [name, value] : session.settings.pins)
            if (value && !value->empty() &&
                std::ranges::any_of(manifest.programs, [&, &n = name](const auto& p) { return isSampled(p, n); }))
                textures.admit(*value);

        render::Device device({.validate = validates_});
        Rows rows(selections.size());
        for (std::size_t index = 0; index < selections.size(); ++index) {
            const Program& program = *selections[index].program;
            const BakedProgram& baked = manifest.programs[index];
            const Preset given = givenValues(session.settings, pack, program);
            try {
                for (const Setting& setting : selections[index].settings) {
                    const std::string label = tileLabel(program, setting, selections.size() > 1);
                    if (const BakedPermutation* permutation = baked.find(setting))
                        rows[index].push_back(
                            {drawPortrait(device, {baked, *permutation, cache, given, program.where}, pose, textures),
                             label});
                    else
                        rows[index].push_back({render::Picture::filled(pose.width, pose.height, failureColour),
                                               "DOES NOT COMPILE\n" + label});
                }
            } catch (const render::DrawError& error) {
                throw UsageError(fmt::format("cannot draw {}: {}", program.name(), error.what()));
            }
        }
        if (const auto objections = device.takeValidationMessages(); !objections.empty())
            throw EnvironmentError("Vulkan's validation layer objects: " + objections[0]);
        return rows;
    }

    SharedFlags shared_;
    std::string output_, technique_, signature_, shape_, size_, time_ = "0", shown_, columns_ = "0";
    bool wantsSheet_ = false, validates_ = false;
};

} // namespace

std::unique_ptr<Command> renderCommand() {
    return std::make_unique<RenderCommand>();
}

} // namespace shaderbake::cli
