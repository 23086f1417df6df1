#include "driver/render.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "cli/shared_flags.h"
#include "driver/results.h"

#include <fmt/format.h>

namespace shaderbake::cli {
namespace {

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
        const driver::RenderRequest request{shared_.request(), technique_,     signature_, parseView(),
                                            wantsSheet_,       parseColumns(), validates_};
        if (!output_.empty() && fs::path(output_).has_extension() && !toLower(output_).ends_with(".png"))
            throw UsageError(fmt::format("-o: render writes PNG, and '{}' is named as something else", output_));

        Reporter reporter(console);
        driver::RenderResult result;
        driver::runGuarded(result, [&] {
            driver::drawPreview(request, {*console.makeExecutor(), reporter.observer()}, result);
            if (!result.png.empty())
                save(result, console);
        });
        return reporter.report(result);
    }

private:
    preview::View parseView() const {
        const std::string size = !size_.empty() ? size_ : wantsSheet_ ? "256" : "512";
        const std::vector<std::string_view> sides = split(size, 'x');
        const auto side = [&](std::string_view text) {
            const auto pixels = parseInteger(text).value_or(0);
            if (sides.size() > 2 || pixels < 1 || pixels > render::largestDrawSide)
                throw UsageError(fmt::format("--size: '{}' is not like 512 or 640x480, with sides up to {}", size,
                                             render::largestDrawSide));
            return static_cast<std::uint32_t>(pixels);
        };
        if (!shape_.empty() && !preview::parseShape(shape_))
            throw UsageError(fmt::format("--shape: '{}' is not one of sphere, cube, quad, screen, filter", shape_));
        const auto time = parseReal(time_);
        if (!time)
            throw UsageError(fmt::format("--time: '{}' is not a number of seconds", time_));
        return {preview::parseShape(shape_), side(sides.front()), side(sides.back()), *time, shown_};
    }

    std::uint32_t parseColumns() const {
        const auto columns = parseInteger(columns_).value_or(-1);
        if (columns < 0 || columns > std::int64_t{driver::mostTiles})
            throw UsageError(
                fmt::format("--columns: '{}' is not a whole number up to {}", columns_, driver::mostTiles));
        return static_cast<std::uint32_t>(columns);
    }

    void save(driver::RenderResult& result, const Console& console) const {
        if (output_ == "-") {
            console.out(result.png);
            return;
        }
        // Plain NAME.png is often the material's own texture.
        const std::string file = output_.empty() ? fs::path(result.subject).stem().string() + ".preview.png" : output_;
        writeFileIfChanged(file, result.png);
        const std::string count = countOf(result.statistics.permutations, "permutation");
        result.summary = fmt::format("Drew {}{} into {}", wantsSheet_ ? count + " of " : "", result.title, file);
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
