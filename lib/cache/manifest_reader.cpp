#include "base/errors.h"
#include "base/json.h"
#include "base/strings.h"
#include "cache/manifest.h"
#include "cache/manifest_words.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake {
namespace {

/// A value of the manifest. Anything unexpected means damage, and throws.
class Field {
public:
    explicit Field(const Json& json) : json_(&json) {}

    bool has(std::string_view key) const { return json_->find(key) != nullptr; }
    Field operator[](std::string_view key) const {
        return has(key) ? Field(*json_->find(key)) : fail(fmt::format("'{}' is missing", key));
    }
    const Json& json() const { return *json_; }
    const std::string& text() const { return json_->text; }
    std::string textOr(std::string_view key) const { return has(key) ? (*this)[key].text() : ""; }
    bool isTrue(std::string_view key) const { return textOr(key) == "true"; }
    /// A number or a Boolean, or an array of them, as words.
    std::string valueOr(std::string_view key) const {
        std::string words = textOr(key);
        for (const Json& item : has(key) ? std::span(json_->find(key)->items) : std::span<const Json>())
            words.append(words.empty() ? "" : " ").append(item.text);
        return words;
    }
    std::uint32_t numberOr(std::string_view key) const { return has(key) ? (*this)[key].below(UINT32_MAX) : 0; }

    std::uint32_t below(std::size_t end) const {
        const std::int64_t number = parseInteger(text()).value_or(-1);
        if (number < 0 || static_cast<std::uint64_t>(number) >= end)
            fail("a number is out of range");
        return static_cast<std::uint32_t>(number);
    }

    template <typename Enum>
    Enum among(std::span<const std::string_view> words) const {
        const auto found = std::ranges::find(words, text());
        if (found == words.end())
            fail(fmt::format("'{}' is unknown", text()));
        return static_cast<Enum>(found - words.begin());
    }

    template <typename Read>
    auto each(Read read) const {
        std::vector<decltype(read(*this))> results;
        results.reserve(json_->items.size());
        for (const Json& item : json_->items)
            results.push_back(read(Field(item)));
        return results;
    }

    template <typename Entry>
    std::vector<Entry> pick(const std::vector<Entry>& table) const {
        return each([&](Field index) { return table[index.below(table.size())]; });
    }

    std::map<std::string, std::string> map() const {
        std::map<std::string, std::string> result;
        for (const Json& item : json_->items)
            result[item.name] = item.text;
        return result;
    }

    [[noreturn]] Field fail(const std::string& cause) const {
        const Location where = Location::of(json_->span);
        throw EnvironmentError(
            fmt::format("cannot read '{}': it is damaged at line {}: {}", where.file, where.line, cause));
    }

private:
    const Json* json_;
};

StageVariable readVariable(Field f) {
    return {f["name"].text(),        f["type"].text(), f.numberOr("location"),
            f.numberOr("arraySize"), f.isTrue("flat"), f.numberOr("component")};
}

Uniform readUniform(Field f) {
    return {f["name"].text(),        f["type"].text(),          f.numberOr("binding"),      f.numberOr("offset"),
            f.numberOr("arraySize"), f.numberOr("arrayStride"), f.numberOr("matrixStride"), f.textOr("initial"),
            f.numberOr("set"),       f.valueOr("initialValue")};
}

BlockMember readMember(Field f) {
    return {f["name"].text(),           f["type"].text(),        f.numberOr("offset"),
            f.numberOr("size"),         f.numberOr("arraySize"), f.numberOr("arrayStride"),
            f.numberOr("matrixStride"), f.isTrue("rowMajor"),    f.isTrue("unbounded")};
}

SpecializationConstant readConstant(Field f) {
    return {f["name"].text(), f["type"].text(), f.numberOr("id"), f.valueOr("default")};
}

Resource readResource(Field f) {
    const Field msl = f["msl"], hlsl = f["hlsl"];
    Resource resource{.name = f["name"].text(),
                      .kind = f["kind"].among<Resource::Kind>(resourceKindWords),
                      .type = f.textOr("type"),
                      .binding = f.numberOr("binding"),
                      .mslIndex = msl.numberOr("buffer") + msl.numberOr("texture"),
                      .hlslIndex = hlsl.numberOr("b") + hlsl.numberOr("t") + hlsl.numberOr("u"),
                      .arraySize = f.numberOr("arraySize"),
                      .size = f.numberOr("size"),
                      .samplerIndex = msl.numberOr("sampler"),
                      .builtin = f.has("builtin") ? f["builtin"].among<Resource::Builtin>(builtinBufferNames)
                                                  : Resource::Builtin::None,
                      .set = f.numberOr("set"),
                      .hlslSpace = hlsl.numberOr("space"),
                      .isUnbounded = f.isTrue("unbounded"),
                      .inputAttachmentIndex = f.numberOr("inputAttachmentIndex"),
                      .members = f.has("members") ? f["members"].each(readMember) : std::vector<BlockMember>(),
                      .isShared = f.isTrue("shared"),
                      .glslName = f.textOr("glslName")};
    resource.isReadOnly = hlsl.has("t") && resource.direct3dRegister() == "u";
    if (f.has("webgpu")) {
        resource.set = f["webgpu"].numberOr("group");
        resource.webGpuBinding = f["webgpu"].numberOr("binding") + f["webgpu"].numberOr("sampler");
    }
    return resource;
}

BakedAxis readAxis(Field f) {
    BakedAxis axis{f["name"].text(), f["kind"].among<Axis::Kind>(axisKindWords), f["values"].each([](Field value) {
                       return value.json().kind != Json::Kind::String && isOneOf(value.text(), "null false")
                                  ? std::string()
                                  : value.text();
                   })};
    axis.defaultValue = static_cast<Logic::Value>(f["default"].below(axis.values.size()));
    return axis;
}

std::vector<Artifact> readArtifacts(Field stage) {
    std::vector<Artifact> artifacts;
    for (const Target target : allTargets) {
        if (!stage.has(nameOf(target)))
            continue;
        const Field f = stage[nameOf(target)];
        const std::string& path = f["object"].text();
        const auto hash = Hash::fromHex(path.substr(path.find('/') + 1, 2 * sizeof(Hash)));
        artifacts.push_back({target, hash.value_or(Hash{}), f["entryPoint"].text()});
        if (artifacts.back().path() != path)
            f.fail("an object's path is malformed");
    }
    return artifacts;
}

BakedProgram readProgram(Field f) {
    BakedProgram program{f["file"].text(),      f["technique"].text(),  f["signature"].text(),
                         f["properties"].map(), f["renderState"].map(), f["forcedRenderState"].map()};
    program.parameters = f["parameters"].each([](Field p) {
        return Parameter{.name = p["name"].text(),
                         .type = p["type"].text(),
                         .uniform = p.textOr("uniform"),
                         .defaultValue = p.has("default") ? std::optional(p["default"].text()) : std::nullopt};
    });
    program.axes = f["axes"].each(readAxis);
    const auto variables = f["variables"].each(readVariable);
    const auto uniforms = f["uniforms"].each(readUniform);
    const auto resources = f["resources"].each(readResource);
    program.stages = f["stages"].each([&](Field s) {
        const auto stage = glsl::parseStage(s["stage"].text());
        if (!stage)
            s.fail("a stage is unknown");
        Reflection reflection{s["inputs"].pick(variables), s["outputs"].pick(variables), s["uniforms"].pick(uniforms)};
        for (Resource& resource : s["resources"].pick(resources))
            (resource.builtin == Resource::Builtin::None ? reflection.resources : reflection.builtinBuffers)
                .push_back(std::move(resource));
        if (s.has("workGroupSize")) {
            const auto sizes = s["workGroupSize"].each([](Field size) { return size.below(UINT32_MAX); });
            if (sizes.size() != reflection.workGroupSize.size())
                s.fail("a work group does not have three sizes");
            std::ranges::copy(sizes, reflection.workGroupSize.begin());
        }
        if (s.has("specializationConstants"))
            reflection.specializationConstants = s["specializationConstants"].each(readConstant);
        for (const auto& [name, count] : s.has("sdl3") ? s["sdl3"].map() : std::map<std::string, std::string>())
            reflection.sdlCounts[name] = s["sdl3"].numberOr(name);
        return BakedStage{*stage, readArtifacts(s), std::move(reflection)};
    });
    program.permutations = f["permutations"].each([&](Field p) {
        if (p["values"].json().items.size() != program.axes.size())
            p.fail("a permutation does not have one value for each axis");
        std::size_t axis = 0;
        return BakedPermutation{p["values"].each([&](Field v) {
                                    return static_cast<Logic::Value>(v.below(program.axes[axis++].values.size()));
                                }),
                                p["stages"].each([&](Field s) { return s.below(program.stages.size()); })};
    });
    return program;
}

} // namespace

Manifest parseManifest(std::string json, const std::string& name) {
    const SourceFile file(name, name, std::move(json));
    Diagnostics faults;
    const auto parsed = parseJson(file, faults);
    if (!parsed)
        throw EnvironmentError(fmt::format("cannot read '{}': it is damaged at line {}: {}", name,
                                           faults.all()[0].location.line, faults.all()[0].message));
    const Field root(*parsed);
    if (const std::uint32_t version = root["version"].below(UINT32_MAX); version > manifestVersion)
        throw EnvironmentError(fmt::format("cannot read '{}': it has version {}, and this shaderbake reads up to {}",
                                           name, version, manifestVersion));
    return {root["tools"].map(), root["options"].map(), root["programs"].each(readProgram)};
}

} // namespace shaderbake
