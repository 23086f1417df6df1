// Draws a sphere with one program of an archive, and again whenever the archive changes.
//
//     shaderbake build demo --archive demo.sba --watch &
//     engine demo.sba MatDefs/Copper.j3md --signature forward Rim Roughness=0.2
#include "material.h"
#include "window.h"

#include <iostream>
#include <iterator>
#include <thread>

namespace {

namespace fs = std::filesystem;

constexpr std::chrono::duration<double> pollInterval(0.05);

struct Options {
    fs::path archive;
    baked::ProgramName program;
    std::vector<baked::Argument> arguments;
    /// Where to write each frame, instead of opening a window.
    fs::path picture;
};

Options parseOptions(const std::vector<std::string_view>& words) {
    if (words.size() < 2)
        throw std::runtime_error(
            "usage: engine ARCHIVE PROGRAM [--signature NAME] [--picture FILE] [PARAM[=VALUE]...]");
    Options options{words[0], {words[1]}, {}, {}};
    for (std::size_t i = 2; i < words.size(); ++i) {
        const std::size_t equals = words[i].find('=');
        if (words[i] == "--signature" && i + 1 < words.size())
            options.program.signature = words[++i];
        else if (words[i] == "--picture" && i + 1 < words.size())
            options.picture = words[++i];
        else
            options.arguments.push_back(
                {words[i].substr(0, equals), equals == std::string_view::npos ? "true" : words[i].substr(equals + 1)});
    }
    return options;
}

/// The scene's, and each parameter's: what the command line gives, or else its default.
Values valuesFor(const baked::Program& program, const Options& options) {
    Values values = makeWorld();
    for (const baked::Parameter& parameter : program.parameters) {
        values[parameter.uniform] = parameter.defaultNumbers;
        for (const baked::Argument& argument : options.arguments) {
            std::istringstream text(argument.value.text);
            const std::vector<double> given{std::istream_iterator<double>(text), {}};
            if (argument.name == parameter.name && !given.empty())
                values[parameter.uniform] = given;
        }
    }
    return values;
}

void loadAndDraw(const Options& options, const Gpu& gpu, const Canvas& canvas) {
    const auto archive = baked::Archive::open(options.archive);
    if (!archive)
        throw std::runtime_error(archive.error.message);
    const auto permutation = archive->find(options.program, options.arguments);
    if (!permutation)
        throw std::runtime_error(permutation.error.message);
    const Material material(gpu, canvas, *permutation, makeSphere(),
                            valuesFor(*archive->program(options.program), options));
    canvas.draw([&](const vk::raii::CommandBuffer& commands) { material.draw(commands); });
    if (!options.picture.empty() &&
        !(std::ofstream(options.picture, std::ios::binary) << canvas.picture() << std::flush))
        throw std::runtime_error("cannot write " + options.picture.string());
    std::cout << "Drew " << options.program.spell() << std::endl;
}

/// shaderbake renames a whole archive into place, and only if it has changed.
fs::file_time_type stampOf(const fs::path& archive) {
    std::error_code mayBeMissing;
    return fs::last_write_time(archive, mayBeMissing);
}

void run(const Options& options) {
    const Gpu gpu(options.picture.empty() ? Window::start() : std::vector<const char*>());
    const Canvas canvas(gpu);
    fs::file_time_type loaded = stampOf(options.archive);
    loadAndDraw(options, gpu, canvas);
    std::optional<Window> window;
    if (options.picture.empty())
        window.emplace(gpu);
    while (!window || window->isOpen()) {
        window ? window->show(canvas, pollInterval.count()) : std::this_thread::sleep_for(pollInterval);
        const fs::file_time_type stamp = stampOf(options.archive);
        if (std::exchange(loaded, stamp) == stamp)
            continue;
        try {
            loadAndDraw(options, gpu, canvas);
        } catch (const std::runtime_error& error) {
            std::cerr << "engine: " << error.what() << "; keeping the last frame\n";
        }
    }
}

} // namespace

int main(int count, char** words) {
    try {
        run(parseOptions({words + 1, words + count}));
    } catch (const std::exception& error) {
        std::cerr << "engine: " << error.what() << '\n';
        return 1;
    }
}
