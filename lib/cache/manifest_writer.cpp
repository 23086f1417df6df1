#include "base/json_writer.h"
#include "cache/manifest.h"
#include "cache/manifest_words.h"
#include "cache/shared_entries.h"

namespace shaderbake {
namespace {

constexpr auto oneLine = JsonWriter::Layout::Line;

void writeIfSet(JsonWriter& json, std::string_view key, std::uint32_t value) {
    if (value != 0)
        json.field(key, value);
}

void writeIfSet(JsonWriter& json, std::string_view key, const std::string& value) {
    if (!value.empty())
        json.field(key, value);
}

void writeMap(JsonWriter& json, std::string_view key, const std::map<std::string, std::string>& map) {
    json.key(key).object(oneLine);
    for (const auto& [name, value] : map)
        json.field(name, value);
    json.end();
}

void writeEntry(JsonWriter& json, const StageVariable& variable) {
    json.field("name", variable.name).field("type", variable.type).field("location", variable.location);
    writeIfSet(json, "component", variable.component);
    writeIfSet(json, "arraySize", variable.arraySize);
    if (variable.flat)
        json.key("flat").boolean(true);
}

void writeEntry(JsonWriter& json, const Uniform& uniform) {
    json.field("name", uniform.name).field("type", uniform.type);
    if (uniform.type == "bool" || uniform.type.starts_with("bvec"))
        json.field("storage", uniform.type == "bool" ? "uint" : "u" + uniform.type.substr(1));
    json.field("binding", uniform.binding).field("offset", uniform.offset);
    writeIfSet(json, "arraySize", uniform.arraySize);
    writeIfSet(json, "arrayStride", uniform.arrayStride);
    writeIfSet(json, "matrixStride", uniform.matrixStride);
    writeIfSet(json, "initial", uniform.initial);
}

void writeEntry(JsonWriter& json, const Resource& resource) {
    using enum Resource::Kind;
    json.field("name", resource.name).field("kind", resourceKindWords[static_cast<std::size_t>(resource.kind)]);
    writeIfSet(json, "type", resource.type);
    writeIfSet(json, "arraySize", resource.arraySize);
    writeIfSet(json, "size", resource.size);
    if (resource.builtin != Resource::Builtin::None) {
        json.field("builtin", nameOf(resource.builtin)).key("msl").object();
        if (!resource.isForHlslAlone())
            json.field("buffer", resource.mslIndex);
        json.end().key("hlsl").object();
        if (resource.isForHlslAlone())
            json.field("b", resource.hlslIndex);
        json.end();
        return;
    }
    json.field("set", 0).field("binding", resource.binding);
    const auto writeSlots = [&](std::string_view target, std::string_view slot, std::string_view sampler,
                                std::uint32_t index) {
        json.key(target).object().field(slot, index);
        if (resource.kind == Texture)
            json.field(sampler, resource.samplerIndex);
        json.end();
    };
    writeSlots("msl", resource.kind == Texture || resource.kind == Image ? "texture" : "buffer", "sampler",
               resource.mslIndex);
    writeSlots("hlsl",
               resource.kind == UniformBlock                     ? "b"
               : resource.kind == Texture || resource.isReadOnly ? "t"
                                                                 : "u",
               "s", resource.hlslIndex);
}

template <typename Entries>
void writeEntries(JsonWriter& json, std::string_view key, const Entries& entries) {
    json.key(key).array();
    for (const auto& entry : entries) {
        writeEntry(json.object(oneLine), entry);
        json.end();
    }
    json.end();
}

template <typename Numbers>
void writeNumbers(JsonWriter& json, std::string_view key, const Numbers& numbers) {
    json.key(key).array(oneLine);
    for (const auto number : numbers)
        json.number(number);
    json.end();
}

std::vector<Resource> allResourcesOf(const Reflection& reflection) {
    std::vector<Resource> all = reflection.resources;
    all.insert(all.end(), reflection.builtinBuffers.begin(), reflection.builtinBuffers.end());
    return all;
}

void writeWorkGroupSize(JsonWriter& json, const Reflection& reflection) {
    if (reflection.workGroupSize[0] > 0)
        writeNumbers(json, "workGroupSize", reflection.workGroupSize);
}

void writeStages(JsonWriter& json, const std::vector<BakedStage>& stages) {
    SharedEntries<StageVariable> variables;
    SharedEntries<Uniform> uniforms;
    SharedEntries<Resource> resources;
    json.key("stages").array();
    for (const BakedStage& stage : stages) {
        json.object(oneLine).field("stage", glsl::nameOf(stage.stage));
        for (const Artifact& artifact : stage.artifacts)
            json.key(nameOf(artifact.target))
                .object()
                .field("object", artifact.path())
                .field("entryPoint", artifact.entryPoint)
                .end();
        writeNumbers(json, "inputs", variables.add(stage.reflection.inputs));
        writeNumbers(json, "outputs", variables.add(stage.reflection.outputs));
        writeNumbers(json, "uniforms", uniforms.add(stage.reflection.uniforms));
        writeNumbers(json, "resources", resources.add(allResourcesOf(stage.reflection)));
        writeWorkGroupSize(json, stage.reflection);
        json.end();
    }
    json.end();
    writeEntries(json, "variables", variables.entries);
    writeEntries(json, "uniforms", uniforms.entries);
    writeEntries(json, "resources", resources.entries);
}

void writeAxis(JsonWriter& json, const BakedAxis& axis) {
    json.object(oneLine).field("name", axis.name).field("kind", axisKindWords[static_cast<std::size_t>(axis.kind)]);
    json.key("values").array();
    for (const std::string& label : axis.values) {
        if (axis.kind == Axis::Kind::Switch)
            json.boolean(!label.empty());
        else if (axis.kind == Axis::Kind::Choice && !label.empty())
            json.string(label);
        else
            json.raw(label.empty() ? "null" : label);
    }
    json.end().field("default", axis.defaultValue).end();
}

void writeProgram(JsonWriter& json, const BakedProgram& program) {
    json.object()
        .field("file", program.file)
        .field("technique", program.technique)
        .field("signature", program.signature);
    writeMap(json, "properties", program.properties);
    writeMap(json, "renderState", program.renderState);
    writeMap(json, "forcedRenderState", program.forcedRenderState);
    json.key("parameters").array();
    for (const Parameter& parameter : program.parameters) {
        json.object(oneLine).field("name", parameter.name).field("type", parameter.type);
        writeIfSet(json, "uniform", parameter.uniform);
        writeIfSet(json, "default", parameter.defaultValue.value_or(""));
        json.end();
    }
    json.end().key("axes").array();
    for (const BakedAxis& axis : program.axes)
        writeAxis(json, axis);
    json.end().key("permutations").array();
    for (const BakedPermutation& permutation : program.permutations) {
        writeNumbers(json.object(oneLine), "values", permutation.setting);
        writeNumbers(json, "stages", permutation.stages);
        json.end();
    }
    writeStages(json.end(), program.stages);
    json.end();
}

} // namespace

std::string toJson(const Manifest& manifest) {
    JsonWriter json;
    json.object().field("version", manifestVersion);
    writeMap(json, "tools", manifest.tools);
    writeMap(json, "options", manifest.options);
    json.key("programs").array();
    for (const BakedProgram& program : manifest.programs)
        writeProgram(json, program);
    return json.end().end().take() + "\n";
}

std::string toJson(const Reflection& reflection) {
    JsonWriter json;
    writeEntries(json.object(), "inputs", reflection.inputs);
    writeEntries(json, "outputs", reflection.outputs);
    writeEntries(json, "uniforms", reflection.uniforms);
    writeEntries(json, "resources", allResourcesOf(reflection));
    writeWorkGroupSize(json, reflection);
    return json.end().take() + "\n";
}

} // namespace shaderbake
