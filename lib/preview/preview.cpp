#include "preview/preview.h"

#include "base/strings.h"
#include "preview/baked_draw.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::preview {
namespace {

/// "" if the parameter is unset; nothing if nobody has said, which leaves it to a stand-in.
std::optional<std::string> valueOf(const Parameter& parameter, std::string_view glslType, const Subject& subject) {
    const auto given = subject.given.values.find(parameter.name);
    auto value = given == subject.given.values.end() ? parameter.defaultValue : given->second;
    const BakedAxis* axis = findNamed(subject.program.axes, parameter.name);
    if (!axis)
        return value;
    const std::string& label =
        axis->values[subject.permutation.setting[static_cast<std::size_t>(axis - subject.program.axes.data())]];
    if (label.empty() || axis->kind != Axis::Kind::Switch || glslType == "bool")
        return label;
    return value == "" ? std::nullopt : value;
}

std::vector<double> numbersFor(const Parameter& parameter, const Uniform& uniform, std::string text) {
    const auto type = glsl::ValueType::parse(uniform.type);
    const std::size_t each = type ? std::size_t{type->rows} * type->columns : 1;
    const std::size_t most = each * std::max(uniform.arraySize, 1U);
    if (text.empty())
        return std::vector<double>(most);
    if (uniform.type == "bool" && most == 1)
        return {isOneOf(toLower(text), "true 1 on") ? 1.0 : 0.0};

    std::ranges::replace(text, ',', ' ');
    std::vector<double> numbers = parseNumbers(text).value_or(std::vector<double>{});
    // A colour may leave out its alpha, and a shader may declare less of a vector than its parameter has.
    if (most == 4 && numbers.size() == 3)
        numbers.push_back(1);
    if (most < 4 && numbers.size() <= 4 && numbers.size() > most)
        numbers.erase(numbers.begin() + static_cast<std::ptrdiff_t>(most), numbers.end());
    if (numbers.empty() || numbers.size() % each != 0 || numbers.size() > most)
        throw render::DrawError(
            fmt::format("{} '{}' needs {}{}, not '{}'", parameter.type, parameter.name, countOf(each, "number"),
                        most > each ? fmt::format(" for each of up to {} elements", most / each) : "", text));
    return numbers;
}

void bindParameter(render::DrawCall& call, const Parameter& parameter, const Subject& subject, TextureCache& textures) {
    call.uniforms.erase(parameter.uniform);
    for (const render::Shader& shader : call.shaders) {
        if (const Uniform* uniform = findNamed(shader.reflection.uniforms, parameter.uniform)) {
            const auto value = valueOf(parameter, uniform->type, subject);
            if (value && (!value->empty() || uniform->initial.empty()))
                call.uniforms[uniform->name] = numbersFor(parameter, *uniform, *value);
        } else if (const Resource* sampler = findNamed(shader.reflection.resources, parameter.uniform)) {
            const auto path = valueOf(parameter, sampler->type, subject);
            // OpenGL samples opaque black where no texture is bound.
            if (path == "")
                call.textures[sampler->name] = {render::Image::filled(1, 1, {0, 0, 0, 1})};
            else if (const render::Texture* texture = path ? textures.find(*path, subject.where) : nullptr)
                call.textures[sampler->name] = *texture;
        }
    }
}

Shape shapeFor(const render::DrawCall& call) {
    const render::UniformValues world = worldUniforms({});
    bool readsScene = false;
    for (const render::Shader& shader : call.shaders) {
        for (const Uniform& uniform : shader.reflection.uniforms)
            if (shader.stage != Stage::Fragment && uniform.type == "mat4" && world.contains(uniform.name))
                return Shape::Sphere;
        // The name under which jMonkeyEngine gives a filter the frame.
        readsScene = readsScene || findNamed(shader.reflection.resources, "m_Texture");
    }
    return readsScene ? Shape::Filter : Shape::Screen;
}

/// The shapes have jMonkeyEngine's names for their attributes; other engines' get the same data.
void aliasAttributes(render::DrawCall& call, Shape shape) {
    call.mesh = meshOf(shape);
    auto& attributes = call.mesh.attributes;
    for (const StageVariable& input : call.shaders.front().reflection.inputs) {
        const std::string name = toLower(input.name);
        if (attributes.contains(input.name))
            continue;
        if (matchesPattern(name, "*texcoord*") || matchesPattern(name, "*uv*"))
            attributes[input.name] = attributes.at("inTexCoord");
        else if (name.ends_with("normal") || name.ends_with("normals"))
            attributes[input.name] = attributes.at("inNormal");
        else if (input.location == 0)
            attributes[input.name] = attributes.at("inPosition");
    }
}

/// Plain GLSL has no engine whose names we know, so its blocks' members get stand-ins as loose uniforms do.
void exposeMembers(render::Shader& shader) {
    for (const Resource& block : shader.reflection.resources)
        for (const BlockMember& member : block.kind == Resource::Kind::UniformBlock && !block.isShared
                                             ? std::span(block.members)
                                             : std::span<const BlockMember>())
            if (const auto type = glsl::ValueType::parse(member.type);
                type && type->scalar != glsl::Scalar::Double && !member.isRowMajor)
                shader.reflection.uniforms.push_back({member.name, member.type, block.binding, member.offset,
                                                      member.arraySize, member.arrayStride, member.matrixStride});
}

/// What a matrix of plain GLSL is taken for, by words in its name, from the most telling.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> usualMatrices{{
    {"*mvp*", "g_WorldViewProjectionMatrix"},
    {"*model*proj*", "g_WorldViewProjectionMatrix"},
    {"*view*proj*", "g_ViewProjectionMatrix"},
    {"*proj*", "g_ProjectionMatrix"},
    {"*model*view*", "g_WorldViewMatrix"},
    {"*view*", "g_ViewMatrix"},
    {"*model*", "g_WorldMatrix"},
    {"*world*", "g_WorldMatrix"},
}};

/// Gives them the names of the scene's own.
void aliasMatrices(render::Shader& shader) {
    for (Uniform& uniform : shader.reflection.uniforms) {
        const auto usual = std::ranges::find_if(
            usualMatrices, [&](const auto& entry) { return matchesPattern(toLower(uniform.name), entry.first); });
        if (uniform.type == "mat4" && uniform.arraySize == 0 && !uniform.name.starts_with("g_") &&
            usual != usualMatrices.end())
            uniform.name = usual->second;
    }
}

} // namespace

render::Picture drawPreview(render::Device& device, const Subject& subject, const View& view, TextureCache& textures) {
    const BakedProgram& program = subject.program;
    render::DrawCall call = drawCallFor(program, subject.permutation, subject.cache);
    if (call.shaders.empty() || call.shaders.front().stage != Stage::Vertex)
        throw render::DrawError("it has no vertex stage");
    for (render::Shader& shader : subject.guessesByName ? std::span(call.shaders) : std::span<render::Shader>()) {
        exposeMembers(shader);
        aliasMatrices(shader);
    }
    for (const Parameter& parameter : program.parameters)
        if (!parameter.uniform.empty())
            bindParameter(call, parameter, subject, textures);
    for (const auto& [key, value] : subject.given.renderState)
        if (!program.forcedRenderState.contains(key))
            call.renderState[key] = value;

    const auto lightMode = program.properties.find("lightMode");
    const Scene scene{view.shape ? *view.shape : shapeFor(call), view.width, view.height, view.time,
                      lightMode == program.properties.end() ? "" : lightMode->second};
    aliasAttributes(call, scene.shape);
    return drawInScene(device, std::move(call), scene, view.target);
}

BakeOptions forDrawing(BakeOptions options) {
    options.targets = {Target::Spirv};
    options.tools.clear();
    options.clipSpace = glsl::ClipSpace::Unchanged;
    options.bindings = {.kind = BindingModel::Kind::Auto, .lacksPushConstants = true};
    options.vulkanVersion.reset();
    return options;
}

Manifest roundTrip(const Manifest& manifest) {
    return parseManifest(toJson(manifest), std::string(manifestFileName));
}

bool isSampled(const BakedProgram& program, std::string_view parameter) {
    const Parameter* found = findNamed(program.parameters, parameter);
    return found && std::ranges::any_of(program.stages, [&](const BakedStage& stage) {
               return findNamed(stage.reflection.resources, found->uniform) != nullptr;
           });
}

} // namespace shaderbake::preview
