#include "harness/harness.h"
#include "preview/baked_draw.h"
#include "preview/scene.h"
#include "testing/prerequisites.h"

#include <fmt/format.h>

#include <cmath>

namespace shaderbake::testing {
namespace {

render::Device& sharedDevice() {
    // Never destroyed: the driver's own exit handlers may already have run by then.
    static auto* const device = openOrSkip([] { return new render::Device({.preferCpu = true, .validate = true}); });
    return *device;
}

} // namespace

void skipUnlessCanDraw() {
    sharedDevice();
}

render::DrawResult draw(const Place& place, const Words& words, render::DrawCall values) {
    const TemporaryFolder& folder = place.folder();
    Words all{"--permutations", "default", "-o", ".drawn"};
    all.insert(all.end(), words.begin(), words.end());
    if (const Outcome built = build(folder, all); built.status != 0)
        throw std::runtime_error(built.all());
    const BakedProgram program = parseManifest(folder.read(".drawn/manifest.json"), "manifest.json").programs.at(0);
    render::DrawCall baked =
        preview::drawCallFor(program, program.permutations.at(0), Cache::inDirectory(folder / ".drawn"));
    values.shaders = std::move(baked.shaders);
    values.uniforms.merge(baked.uniforms);
    values.renderState.merge(baked.renderState);

    const preview::Scene scene{preview::Shape::Screen, values.width, values.height};
    render::DrawResult result = sharedDevice().draw(preview::inScene(std::move(values), scene));
    if (const auto messages = sharedDevice().takeValidationMessages(); !messages.empty())
        throw std::runtime_error(messages[0]);
    return result;
}

std::string drawPixel(const Files& files, const Words& words, render::DrawCall values) {
    values.clear = {-1, -1, -1, -1};
    std::string text;
    for (const render::Target& target : draw(files, words, std::move(values)).targets) {
        text += text.empty() ? "" : " |";
        for (const double channel : target.image.at(0, 0))
            text += fmt::format("{}{}", text.empty() ? "" : " ", std::round(channel * 1e4) / 1e4 + 0.0);
    }
    return text;
}

} // namespace shaderbake::testing
