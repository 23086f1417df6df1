#include "driver/render.h"

#include "base/strings.h"
#include "preview/contact_sheet.h"
#include "preview/sample.h"
#include "render/png_codec.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {
namespace {

/// A sheet shows every permutation up to this many.
constexpr std::size_t fewTiles = 24;
constexpr render::Rgba failureColour{74, 24, 32, 255};
constexpr std::size_t mostSheetPixels = std::size_t{64} << 20;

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
    if (!material)
        material = program.demandingPreset();
    Preset given = material ? *material : Preset{};
    for (const auto& [name, value] : preview::definedValues(pack.project, program))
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
using Rows = std::vector<std::vector<preview::Tile>>;

/// Signatures with equally many tiles get a column each.
render::Picture arrange(const Rows& rows, const std::string& title, std::uint32_t columns) {
    const bool isGrid = columns == 0 && rows.size() > 1 && rows[0].size() > 1 &&
                        std::ranges::all_of(rows, [&](const auto& row) { return row.size() == rows[0].size(); });
    std::vector<preview::Tile> tiles;
    if (isGrid) {
        for (std::size_t index = 0; index < rows[0].size(); ++index)
            for (const auto& row : rows)
                tiles.push_back(row[index]);
    } else {
        for (const auto& row : rows)
            tiles.insert(tiles.end(), row.begin(), row.end());
    }
    return preview::contactSheet(tiles, title, isGrid ? static_cast<std::uint32_t>(rows.size()) : columns);
}

std::vector<Selection> selectTiles(const RenderRequest& request, Session& session, const Program& chosen) {
    if (!request.wantsSheet)
        return {selectPermutations(chosen, {PermutationMode::Exact}, session.diagnostics)};
    const Settings& settings = session.settings;
    std::vector<Selection> selections;
    std::size_t count = 0;
    std::vector<const Program*> programs = session.workspace.programs();
    std::erase_if(programs, [&](const Program* program) {
        return program->technique != chosen.technique || (!request.signature.empty() && program != &chosen);
    });
    for (const Program* program : programs)
        for (const Diagnostic& fault : program->faultsIfChosen)
            session.diagnostics.add(fault);
    std::erase_if(programs, [](const Program* program) { return program->isBroken(); });
    for (const Program* program : programs) {
        selections.push_back(
            settings.permutations
                ? selectPermutations(*program, {*settings.permutations, settings.budget}, session.diagnostics)
                : preview::selectSample(*program, fewTiles / programs.size(), settings.budget, session.diagnostics));
        count += selections.back().settings.size();
    }
    if (count > mostTiles || count * request.view.width * request.view.height > mostSheetPixels)
        throw UsageError(fmt::format("{} at this size are too many for one sheet; pin axes with -D and -U, or "
                                     "lower --size",
                                     countOf(count, "permutation")));
    if (count == 0 && !session.diagnostics.hasErrors())
        throw UsageError("--permutations leaves nothing to draw");
    return selections;
}

/// A sheet goes on past permutations that do not compile, and marks them.
Rows drawTiles(const RenderRequest& request, Session& session, const Program& chosen) {
    const std::vector<Selection> selections = selectTiles(request, session, chosen);
    const BakeOptions options = preview::forDrawing(session.settings.bake);
    Cache cache = Cache::inMemory();
    const Manifest manifest =
        preview::roundTrip(bake(selections, options, cache, session.diagnostics, session.bakeObserver()).manifest);
    if (std::ranges::all_of(manifest.programs, [](const BakedProgram& p) { return p.permutations.empty(); }) ||
        (!request.wantsSheet && session.diagnostics.hasErrors()))
        return {};

    Pack& pack = packOf(session.workspace, chosen);
    preview::TextureCache textures(pack.assets, session.diagnostics);
    for (const auto& [name, value] : session.settings.pins)
        if (value && !value->empty() &&
            std::ranges::any_of(manifest.programs, [&, &n = name](const auto& p) { return preview::isSampled(p, n); }))
            textures.addExternal(*value);

    render::Device device({.validate = request.validates});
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
                        {preview::drawPreview(
                             device, {baked, *permutation, cache, given, program.where, program.dialect.keepsLayout},
                             request.view, textures),
                         label});
                else
                    rows[index].push_back(
                        {render::Picture::filled(request.view.width, request.view.height, failureColour),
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

} // namespace

void drawPreview(const RenderRequest& request, const Context& context, RenderResult& result) {
    const auto mode = request.wantsSheet ? std::optional(PermutationMode::Sample) : std::nullopt;
    Session session(request, context, {.mode = mode, .picksOneProgram = true});
    const Program* program = session.chooseProgram(request.technique, request.signature);
    const Rows rows = program ? drawTiles(request, session, *program) : Rows{};
    session.conclude(result);
    if (rows.empty()) {
        result.status = api::Status::InputErrors;
        return;
    }
    const Preset* material = program->demandingPreset();
    result.title = material ? material->name : program->name().substr(0, program->name().rfind('@'));
    result.subject = material ? material->name : program->file;
    result.png =
        render::encodePng(request.wantsSheet ? arrange(rows, result.title, request.columns) : rows[0][0].picture);
    result.statistics.programs = rows.size();
    for (const auto& row : rows)
        result.statistics.permutations += row.size();
}

} // namespace shaderbake::driver
