#include "archive/archive.h"

#include "base/errors.h"
#include "base/strings.h"
#include "cache/shared_entries.h"
#include "runtime/shaderbake_runtime.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

template <typename Ours, typename Theirs>
constexpr bool agree(Ours ours, Theirs theirs) {
    return static_cast<int>(ours) == static_cast<int>(theirs);
}
static_assert(agree(allTargets.back(), runtime::Target::Wgsl) &&
              agree(glsl::allStages.back(), runtime::Stage::Callable) &&
              agree(Resource::Kind::PushConstants, runtime::Resource::Kind::PushConstants) &&
              agree(static_cast<int>(Resource::Builtin::ImageAtomics) - 1,
                    runtime::BuiltinBuffer::Kind::ImageAtomics) &&
              agree(Axis::Kind::Choice, runtime::Axis::Kind::Choice));

/// Words, texts and lists, as runtime::detail::Reader takes them.
class ArchiveWriter {
public:
    std::string bytes;

    template <typename... Values>
    void operator()(const Values&... values) {
        (write(values), ...);
    }

    template <typename Range, typename Write>
    void list(const Range& items, Write writeItem) {
        write(items.size());
        for (const auto& item : items)
            writeItem(item);
    }

private:
    template <typename Value>
        requires std::is_scalar_v<Value>
    void write(Value value) {
        for (int shift = 0; shift < 32; shift += 8)
            bytes += static_cast<char>(static_cast<std::uint32_t>(value) >> shift);
    }
    void write(const std::string& text) {
        write(text.size());
        bytes.append(text).append(4 - text.size() % 4, '\0');
    }
    template <typename Item>
    void write(const std::vector<Item>& items) {
        list(items, [&](const Item& item) { write(item); });
    }
    void write(const std::map<std::string, std::string>& map) {
        list(map, [&](const auto& entry) { (*this)(entry.first, entry.second); });
    }
};

runtime::Axis::Kind runtimeKindOf(const BakedAxis& axis, const BakedProgram& program) {
    const Parameter* parameter = findNamed(program.parameters, axis.name);
    const bool isBoolean = !parameter || toLower(parameter->type).starts_with("bool");
    return axis.kind == Axis::Kind::Switch && isBoolean ? runtime::Axis::Kind::Boolean
                                                        : static_cast<runtime::Axis::Kind>(axis.kind);
}

/// High bytes first, so that rows sort as their settings do.
std::string rowOf(const BakedPermutation& permutation) {
    ArchiveWriter row;
    for (const Logic::Value value : permutation.setting)
        row.bytes.append({static_cast<char>(value >> 8), static_cast<char>(value)});
    for (const std::uint32_t stage : permutation.stages)
        row(stage);
    return std::move(row.bytes);
}

/// The records of runtime::detail::Reader::addenda.
struct Addenda {
    ArchiveWriter records;
    std::uint32_t count = 0, program = 0;

    void add(runtime::detail::Addendum kind, std::size_t index, const std::string& text,
             const std::vector<std::uint32_t>& words) {
        records(kind, program, index, text, words);
        ++count;
    }

    /// A record whose text is a list, unless that would be empty.
    template <typename Range, typename Write>
    void addList(runtime::detail::Addendum kind, std::size_t index, const Range& items, Write writeItem) {
        ArchiveWriter list;
        list.list(items, [&](const auto& item) { writeItem(list, item); });
        if (!items.empty())
            add(kind, index, list.bytes, {});
    }
};

void addStageAddenda(Addenda& addenda, const BakedProgram& program) {
    using enum runtime::detail::Addendum;
    for (std::size_t index = 0; index < program.stages.size(); ++index) {
        const Reflection& reflection = program.stages[index].reflection;
        if (const auto& size = reflection.workGroupSize; size[0] > 0)
            addenda.add(WorkGroupSize, index, "", {size.begin(), size.end()});
        for (const Resource& buffer : reflection.builtinBuffers)
            addenda.add(BuiltinBuffer, index, buffer.name,
                        {static_cast<std::uint32_t>(buffer.builtin) - 1,
                         buffer.isForHlslAlone() ? buffer.hlslIndex : buffer.mslIndex});
        addenda.addList(Constants, index, reflection.specializationConstants,
                        [](ArchiveWriter& out, const SpecializationConstant& c) {
                            out(c.name, c.type, c.id, join(numbersIn(c.defaultValue), " "));
                        });
        addenda.addList(SdlCounts, index, reflection.sdlCounts,
                        [](ArchiveWriter& out, const auto& entry) { out(entry.first, entry.second); });
    }
}

void addResourceAddenda(Addenda& addenda, std::size_t index, const Resource& r) {
    using enum runtime::detail::Addendum;
    if (r.isReadOnly)
        addenda.add(ReadOnly, index, "", {});
    const std::vector<std::uint32_t> place{r.set,         r.hlslSpace, r.inputAttachmentIndex,
                                           r.isUnbounded, r.isShared,  r.webGpuBinding.value_or(UINT32_MAX)};
    if (!r.glslName.empty() || place != std::vector<std::uint32_t>{0, 0, 0, 0, 0, UINT32_MAX})
        addenda.add(ResourcePlace, index, r.glslName, place);
    addenda.addList(Members, index, r.members, [](ArchiveWriter& out, const BlockMember& m) {
        out(m.name, m.type, m.offset, m.size, m.arraySize, m.arrayStride, m.matrixStride, m.isRowMajor, m.isUnbounded);
    });
}

void archiveProgram(ArchiveWriter& out, const BakedProgram& program, SharedEntries<Artifact>& objects,
                    Addenda& addenda) {
    out(program.file, program.technique, program.signature);
    out(program.properties, program.renderState, program.forcedRenderState);
    out.list(program.parameters,
             [&](const Parameter& p) { out(p.name, p.type, p.uniform, p.defaultValue.value_or("")); });
    out.list(program.axes,
             [&](const BakedAxis& a) { out(a.name, runtimeKindOf(a, program), a.values, a.defaultValue); });

    SharedEntries<StageVariable> variables;
    SharedEntries<Uniform> uniforms;
    SharedEntries<Resource> resources;
    ArchiveWriter stages;
    stages.list(program.stages, [&](const BakedStage& stage) {
        stages(stage.stage);
        stages.list(stage.artifacts, [&](const Artifact& a) { stages(a.target, objects.add({a})[0], a.entryPoint); });
        stages(variables.add(stage.reflection.inputs));
        stages(variables.add(stage.reflection.outputs));
        stages(uniforms.add(stage.reflection.uniforms), resources.add(stage.reflection.resources));
    });
    out.list(variables.entries, [&](const StageVariable& v) { out(v.name, v.type, v.location, v.arraySize, v.flat); });
    out.list(uniforms.entries, [&](const Uniform& u) {
        out(u.name, u.type, u.initial, u.binding, u.offset, u.arraySize, u.arrayStride, u.matrixStride);
    });
    out.list(resources.entries, [&](const Resource& r) {
        out(r.name, r.type, r.kind, r.binding, r.mslIndex, r.hlslIndex, r.samplerIndex, r.arraySize, r.size);
    });
    out.bytes += stages.bytes;
    out.list(program.permutations, [&](const BakedPermutation& permutation) { out(rowOf(permutation)); });

    addStageAddenda(addenda, program);
    for (std::size_t index = 0; index < variables.entries.size(); ++index)
        if (const std::uint32_t component = variables.entries[index].component; component > 0)
            addenda.add(runtime::detail::Addendum::Component, index, "", {component});
    for (std::size_t index = 0; index < resources.entries.size(); ++index)
        addResourceAddenda(addenda, index, resources.entries[index]);
    for (std::size_t index = 0; index < uniforms.entries.size(); ++index)
        if (const Uniform& uniform = uniforms.entries[index]; uniform.set > 0 || !uniform.initialValue.empty())
            addenda.add(runtime::detail::Addendum::UniformPlace, index, uniform.initialValue, {uniform.set});
    for (std::size_t index = 0; index < program.parameters.size(); ++index)
        if (const std::vector<std::string> numbers = defaultNumbersOf(program.parameters[index]); !numbers.empty())
            addenda.add(runtime::detail::Addendum::ParameterValue, index, join(numbers, " "), {});
    ++addenda.program;
}

} // namespace

std::string toArchive(const Manifest& manifest, const Cache& cache) {
    SharedEntries<Artifact> objects;
    ArchiveWriter programs;
    Addenda addenda;
    programs.list(manifest.programs,
                  [&](const BakedProgram& program) { archiveProgram(programs, program, objects, addenda); });

    constexpr std::size_t checksumAt = 12, sizeAt = 16;
    ArchiveWriter out{std::string(runtime::archiveMagic)};
    out(runtime::archiveVersion, 0, 0, manifest.tools, manifest.options);
    out(objects.entries.size() + (addenda.count > 0 ? 1 : 0));
    for (const Artifact& artifact : objects.entries) {
        const auto content = cache.read(artifact);
        if (!content)
            throw EnvironmentError(fmt::format("cannot archive '{}': it is missing or damaged", artifact.path()));
        out(*content);
    }
    if (addenda.count > 0) {
        ArchiveWriter last{std::string(runtime::detail::addendaMagic)};
        last(addenda.count);
        out(last.bytes + addenda.records.bytes);
    }
    out.bytes += programs.bytes;
    if (out.bytes.size() > UINT32_MAX)
        throw UsageError("an archive holds less than 4 GiB; bake fewer programs or targets into each");

    const auto fillIn = [&](std::size_t at, std::size_t number) {
        ArchiveWriter word;
        word(number);
        out.bytes.replace(at, word.bytes.size(), word.bytes);
    };
    fillIn(sizeAt, out.bytes.size());
    fillIn(checksumAt, runtime::detail::crc32(std::string_view(out.bytes).substr(sizeAt)));
    return std::move(out.bytes);
}

std::string findArchiveFault(const fs::path& file) {
    return runtime::Archive::open(file).error.message;
}

} // namespace shaderbake
