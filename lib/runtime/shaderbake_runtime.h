// Reads the archives that `shaderbake build --archive` writes. C++17 and its standard library only; no exceptions.
// Every view points into the Archive, starts on a 4-byte boundary and is followed by a zero byte.
// Const members are safe to call from several threads at once.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace shaderbake::runtime {

inline constexpr std::string_view archiveMagic = "shdrbake";
inline constexpr std::uint32_t archiveVersion = 1;

enum class ErrorCode { Ok, CannotRead, NotAnArchive, NewerVersion, Damaged, NoProgram, NoParameter, NotBaked };

struct Error {
    ErrorCode code = ErrorCode::Ok;
    std::string message{};
};

/// A value, or else why there is none.
template <typename Value>
struct Result : std::optional<Value> {
    Result(Value&& found) : std::optional<Value>(std::move(found)) {}
    Result(Error failure) : error(std::move(failure)) {}
    Error error{};
};

enum class Target : std::uint32_t { Spirv, Msl, Hlsl, Glsl, Dxbc, Dxil, Wgsl };
enum class Stage : std::uint32_t {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
    Compute,
    Task,
    Mesh,
    RayGeneration,
    Intersection,
    AnyHit,
    ClosestHit,
    Miss,
    Callable
};

/// An attribute, a varying or a fragment output. An arraySize of 0 means no array, here and below.
struct Variable {
    std::string_view name, type;
    std::uint32_t location, arraySize;
    bool flat;
    std::uint32_t component = 0; // The first that an attribute or a colour takes of its location.
};

/// A member of the std140 block at `binding`. Matrices are column-major, and a bool takes 4 bytes.
struct Uniform {
    std::string_view name, type, initial;
    std::uint32_t binding, offset, arraySize, arrayStride, matrixStride;
    std::uint32_t set = 0;
    std::vector<double> initialValue{}; // The components of `initial`, if it is a constant.
};

/// A member of one of the author's blocks, or of a shared one. A struct is followed by its own, as "lights[0].color".
struct Member {
    std::string_view name, type;
    std::uint32_t offset, size, arraySize, arrayStride, matrixStride;
    bool isRowMajor, isUnbounded;
};

struct SpecializationConstant {
    std::string_view name, type;
    std::uint32_t id;
    double defaultValue; // 0 or 1 for a bool.
};

struct Resource {
    /// A Texture has a sampler combined with it.
    enum class Kind : std::uint32_t {
        UniformBlock,
        StorageBuffer,
        Texture,
        Image,
        Sampler,
        SeparateTexture,
        InputAttachment,
        AccelerationStructure,
        PushConstants
    };
    std::string_view name, type;
    Kind kind;
    /// In Vulkan's `set`; Metal's buffer or texture index; Direct3D's b, t or u register; the sampler's in both.
    std::uint32_t binding, mslIndex, hlslIndex, samplerIndex, arraySize;
    std::uint32_t size;      // The bytes of a block, less an unbounded array.
    bool isReadOnly = false; // A buffer or an image that Direct3D gets in a t register, not a u register.
    std::uint32_t set = 0, hlslSpace = 0, inputAttachmentIndex = 0;
    bool isUnbounded = false, isShared = false;
    /// Where WebGPU gets a Texture's sampler, or push constants as a uniform block.
    std::optional<std::uint32_t> webGpuBinding{};
    /// Empty unless OpenGL's GLSL has another name for it. Even then it has a zero byte.
    std::string_view glslName = ""; // NOLINT(readability-redundant-string-init)
    std::vector<Member> members{};
};

/// A buffer that one target needs and the author did not declare. The first two are HLSL's, the others Metal's.
struct BuiltinBuffer {
    enum class Kind : std::uint32_t { NumWorkGroups, BaseVertex, BufferSizes, ImageAtomics };
    std::string_view name; // For ImageAtomics, that of the image.
    Kind kind;
    std::uint32_t index; // Its b register or Metal buffer index.
};

struct Code {
    Target target;
    std::string_view bytes, entryPoint;
};

/// A parameter's value: a bool, a number or text. `{}` clears the parameter.
struct Value {
    Value() = default;
    Value(bool isOn) : text(isOn ? "true" : "false") {}
    Value(const char* word) : text(word) {}
    Value(std::string_view word) : text(word) {}
    Value(std::string word) : text(std::move(word)) {}
    template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Value(Number given) : number(static_cast<double>(given)) {}
    std::string text{};
    std::optional<double> number{};
};

struct Argument {
    std::string_view name;
    Value value;
};

namespace detail {

class Reader;

/// What the tables of version 1 have no place for is in one more object, which older readers never look at.
inline constexpr std::string_view addendaMagic = "shdrbake addenda";
enum class Addendum : std::uint32_t {
    WorkGroupSize,
    BuiltinBuffer,
    Component,
    ReadOnly,
    ResourcePlace,
    Members,
    UniformPlace,
    Constants,
    SdlCounts,
    ParameterValue
};

template <typename Item, typename Key, typename Wanted>
const Item* findBy(const std::vector<Item>& items, Key Item::*key, const Wanted& wanted) {
    const auto found = std::find_if(items.begin(), items.end(), [&](const Item& item) { return item.*key == wanted; });
    return found == items.end() ? nullptr : &*found;
}

/// Streams, with the classic locale, are the one portable way to numbers that a game's locale cannot upset.
inline std::optional<double> parseNumber(std::string_view text) {
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    double number = 0;
    return stream >> number && stream.eof() ? std::optional(number) : std::nullopt;
}

inline std::vector<double> parseNumbers(std::string_view text) {
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    std::vector<double> numbers;
    for (double number = 0; stream >> number;)
        numbers.push_back(number);
    return numbers;
}

inline std::string spell(const Value& value) {
    std::ostringstream stream;
    value.number ? stream << *value.number : stream << (value.text.empty() ? "unset" : value.text);
    return stream.str();
}

inline std::uint32_t wordAt(const char* bytes) {
    const auto byte = [&](int i) { return std::uint32_t{static_cast<unsigned char>(bytes[i])} << (8 * i); };
    return byte(0) | byte(1) | byte(2) | byte(3);
}

/// The CRC-32 of zip and PNG, a word at a time.
inline std::uint32_t crc32(std::string_view bytes) {
    std::array<std::array<std::uint32_t, 256>, 4> tables{};
    for (std::uint32_t i = 0; i < 256; ++i)
        for (std::uint32_t bit = 0, crc = i; bit < 32; ++bit)
            tables[bit / 8][i] = crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
    std::uint32_t crc = ~0U;
    for (; bytes.size() >= 4; bytes.remove_prefix(4)) {
        crc ^= wordAt(bytes.data());
        crc = tables[3][crc & 255] ^ tables[2][crc >> 8 & 255] ^ tables[1][crc >> 16 & 255] ^ tables[0][crc >> 24];
    }
    for (const char byte : bytes)
        crc = (crc >> 8) ^ tables[0][(crc ^ static_cast<unsigned char>(byte)) & 255];
    return ~crc;
}

/// Hands each distinct line to a writer, one at a time.
class UsageLog {
public:
    UsageLog(std::function<void(std::string_view)> write, std::set<std::string> known)
        : write_(std::move(write)), known_(std::move(known)) {}

    void add(std::string line) {
        // Not a std::mutex, which some toolchains lack. It is held for long only while a new line is written.
        while (isBusy_.exchange(true, std::memory_order_acquire)) {
        }
        const Unlock unlock{isBusy_};
        if (known_.insert(line).second)
            write_(line += '\n');
    }

    static std::string word(const std::string& text) {
        return text.find_first_of(" \t#") == std::string::npos ? text : '"' + text + '"';
    }
    /// With the blank that goes before it.
    static std::string setting(std::string_view name, const Value& value) {
        std::ostringstream stream;
        stream.imbue(std::locale::classic());
        stream.precision(10);
        stream << name << '=';
        value.number ? stream << *value.number : stream << value.text;
        std::string text = stream.str();
        std::replace_if(
            text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r' || c == '"'; }, '?');
        return ' ' + word(text);
    }

private:
    struct Unlock {
        std::atomic<bool>& isBusy;
        ~Unlock() { isBusy.store(false, std::memory_order_release); }
    };

    std::function<void(std::string_view)> write_;
    std::set<std::string> known_;
    std::atomic<bool> isBusy_{false};
};

} // namespace detail

/// One of the counts that SDL_CreateGPUShader or SDL_CreateGPUComputePipeline asks for.
struct SdlCount {
    std::string_view field; // As in "num_samplers".
    std::uint32_t count;
};

/// One stage of one permutation. The look-ups give null for what it does not have or does not use.
struct Shader {
    Stage stage;
    std::vector<Code> codes;
    std::vector<Variable> inputs, outputs;
    std::vector<Uniform> uniforms;
    std::vector<Resource> resources;
    std::vector<BuiltinBuffer> builtinBuffers{};
    std::array<std::uint32_t, 3> workGroupSize{}; // All 0 but in a compute, task or mesh stage.
    std::vector<SpecializationConstant> specializationConstants{};
    std::vector<SdlCount> sdlCounts{}; // Empty unless it was baked with --bindings sdl3.

    const Code* code(Target target) const { return detail::findBy(codes, &Code::target, target); }
    const Variable* input(std::string_view name) const { return detail::findBy(inputs, &Variable::name, name); }
    const Uniform* uniform(std::string_view name) const { return detail::findBy(uniforms, &Uniform::name, name); }
    const Resource* resource(std::string_view name) const { return detail::findBy(resources, &Resource::name, name); }
    const Resource* pushConstants() const {
        return detail::findBy(resources, &Resource::kind, Resource::Kind::PushConstants);
    }
    std::uint32_t sdlCount(std::string_view field) const {
        const SdlCount* found = detail::findBy(sdlCounts, &SdlCount::field, field);
        return found ? found->count : 0;
    }
};

/// Its shaders are in pipeline order.
struct Permutation {
    std::vector<Shader> shaders;
    const Shader* shader(Stage stage) const { return detail::findBy(shaders, &Shader::stage, stage); }
};

struct Property {
    std::string_view name, value;
};

struct Parameter {
    std::string_view name, type, uniform, defaultValue;
    std::vector<double> defaultNumbers{}; // The same, if it is made of numbers or is a Boolean.
};

/// A parameter that changes the code.
struct Axis {
    /// A Switch asks only whether a parameter is set; a Boolean is a Switch that 0 clears too.
    enum class Kind : std::uint32_t { Switch, Integer, Real, Choice, Boolean };
    struct Label {
        std::string_view text; // Empty for unset.
        std::optional<double> number;
    };
    std::string_view name;
    Kind kind;
    std::vector<Label> values;
    std::uint32_t defaultValue;

    /// The index of `value`, or else values.size().
    std::size_t indexOf(const Value& value) const {
        const bool isClear = !value.number && (value.text.empty() || value.text == "false");
        const auto first = [&](auto matches) {
            return static_cast<std::size_t>(std::find_if(values.begin(), values.end(), matches) - values.begin());
        };
        if (kind == Kind::Switch || kind == Kind::Boolean) {
            const bool isZero = kind == Kind::Boolean && (value.number == 0.0 || value.text == "0");
            return first([&](const Label& label) { return label.text.empty() == (isClear || isZero); });
        }
        const std::size_t exact = first([&](const Label& label) { return !value.number && label.text == value.text; });
        if (exact < values.size() || isClear)
            return exact < values.size() ? exact : first([](const Label& label) { return label.text.empty(); });
        const auto number = value.number ? value.number : detail::parseNumber(value.text);
        return first([&](const Label& label) {
            return number && label.number &&
                   (kind == Kind::Integer ? *number == *label.number
                                          : static_cast<float>(*number) == static_cast<float>(*label.number));
        });
    }
};

/// An empty technique means "Default" or else the only one; an empty signature, none or else the only one.
struct ProgramName {
    std::string_view file, technique{}, signature{};

    std::string spell() const {
        return std::string(file).append(technique.empty() ? "" : ":").append(technique) +
               std::string(signature.empty() ? "" : "@").append(signature);
    }
};

class Archive;

class Program {
public:
    ProgramName name;
    std::vector<Property> properties, renderState, forcedRenderState;
    std::vector<Parameter> parameters;
    std::vector<Axis> axes;

    /// Parameters that are not named take their defaults. One that is no axis is accepted and changes nothing.
    Result<Permutation> find(const std::vector<Argument>& arguments = {}) const {
        if (usage_)
            usage_->add(usageLine(arguments));
        std::string key(2 * axes.size(), '\0');
        for (std::size_t axis = 0; axis < axes.size(); ++axis)
            setValue(key, axis, axes[axis].defaultValue);
        const std::string defaults = key;
        for (const Argument& argument : arguments) {
            const Axis* axis = detail::findBy(axes, &Axis::name, argument.name);
            if (!axis && !detail::findBy(parameters, &Parameter::name, argument.name))
                return Error{ErrorCode::NoParameter,
                             name.spell() + " has no parameter '" + std::string(argument.name) + "'"};
            if (!axis)
                continue;
            const std::size_t value = axis->indexOf(argument.value);
            if (value == axis->values.size())
                return notBaked(std::string(axis->name) + "=" + detail::spell(argument.value));
            setValue(key, static_cast<std::size_t>(axis - axes.data()), value);
        }
        const auto row = std::lower_bound(rows_.begin(), rows_.end(), key);
        if (row == rows_.end() || row->substr(0, key.size()) != key) {
            const auto matches = [&](std::string_view other) {
                return std::inner_product(key.begin(), key.end(), other.begin(), 0, std::plus{}, std::equal_to{});
            };
            const auto isNearer = [&](std::string_view a, std::string_view b) { return matches(a) > matches(b); };
            Error error = notBaked(spellChanges(defaults, key));
            if (const auto nearest = std::min_element(rows_.begin(), rows_.end(), isNearer); nearest != rows_.end())
                error.message += "; the nearest baked permutation has " + spellChanges(key, *nearest);
            return error;
        }

        Permutation permutation;
        for (std::size_t at = key.size(); at < row->size(); at += 4) {
            const StoredStage& stored = stages_[detail::wordAt(row->data() + at)];
            permutation.shaders.push_back({stored.stage, stored.codes, pick(variables_, stored.inputs),
                                           pick(variables_, stored.outputs), pick(uniforms_, stored.uniforms),
                                           pick(resources_, stored.resources), stored.builtinBuffers,
                                           stored.workGroupSize, stored.constants, stored.sdlCounts});
        }
        return Result<Permutation>(std::move(permutation));
    }

private:
    friend class Archive;
    friend class detail::Reader;
    using Indices = std::vector<std::uint32_t>;
    struct StoredStage {
        Stage stage;
        std::vector<Code> codes;
        Indices inputs, outputs, uniforms, resources;
        std::vector<BuiltinBuffer> builtinBuffers{};
        std::array<std::uint32_t, 3> workGroupSize{};
        std::vector<SpecializationConstant> constants{};
        std::vector<SdlCount> sdlCounts{};
    };

    template <typename Entry>
    static std::vector<Entry> pick(const std::vector<Entry>& table, const Indices& indices) {
        std::vector<Entry> entries(indices.size());
        std::transform(indices.begin(), indices.end(), entries.begin(), [&](std::uint32_t i) { return table[i]; });
        return entries;
    }
    static void setValue(std::string& key, std::size_t axis, std::size_t value) {
        key[2 * axis] = static_cast<char>(value >> 8);
        key[2 * axis + 1] = static_cast<char>(value);
    }
    static std::size_t valueAt(std::string_view key, std::size_t axis) {
        return static_cast<unsigned char>(key[2 * axis]) * 256U + static_cast<unsigned char>(key[2 * axis + 1]);
    }

    /// The values in `row` that are not those in `base`.
    std::string spellChanges(std::string_view base, std::string_view row) const {
        std::string text;
        for (std::size_t i = 0; i < axes.size(); ++i)
            if (const std::size_t value = valueAt(row, i); value != valueAt(base, i))
                text.append(", ").append(axes[i].name).append("=").append(detail::spell(axes[i].values[value].text));
        return text.erase(0, 2);
    }
    /// Without the parameters that are no axes, or a colour that changes would add a line each time.
    std::string usageLine(const std::vector<Argument>& arguments) const {
        std::string line = detail::UsageLog::word(name.spell());
        for (const Argument& argument : arguments) {
            const Axis* axis = detail::findBy(axes, &Axis::name, argument.name);
            if (const std::size_t value = axis ? axis->indexOf(argument.value) : 0; axis && value < axis->values.size())
                line += detail::UsageLog::setting(argument.name, axis->values[value].text);
            else if (axis || !detail::findBy(parameters, &Parameter::name, argument.name))
                line += detail::UsageLog::setting(argument.name, axis ? argument.value : Value(true));
        }
        return line;
    }
    Error notBaked(const std::string& what) const {
        return {ErrorCode::NotBaked, name.spell() + " was not baked with " + (what.empty() ? "its defaults" : what)};
    }

    std::vector<Variable> variables_;
    std::vector<Uniform> uniforms_;
    std::vector<Resource> resources_;
    std::vector<StoredStage> stages_;
    std::vector<std::string_view> rows_; // Sorted. Two bytes for each axis, high first; then a word for each stage.
    std::shared_ptr<detail::UsageLog> usage_;
};

namespace detail {

/// Checks every length and index, and gives only empty values after a fault. Braces make its calls run in order.
class Reader {
public:
    explicit Reader(std::string_view bytes) : rest_(bytes) {}
    bool readAll() const { return isSound_ && rest_.empty(); }

    std::uint32_t word() { return require(rest_.size() >= 4) ? wordAt(take(4).data()) : 0; }
    std::string_view text() {
        const std::size_t size = word(), words = size / 4 + 1;
        return require(words <= rest_.size() / 4 && rest_[size] == '\0') ? take(4 * words).substr(0, size) : "";
    }
    template <typename Read>
    auto list(Read read) {
        std::vector<decltype(read())> items;
        for (std::uint32_t count = word(); count > 0 && isSound_; --count)
            items.push_back(read());
        return items;
    }
    std::vector<Property> properties() {
        return list([&] { return Property{text(), text()}; });
    }

    Program program(const std::vector<std::string_view>& objects) {
        Program p;
        p.name = {text(), text(), text()};
        for (auto* each : {&p.properties, &p.renderState, &p.forcedRenderState})
            *each = properties();
        p.parameters = list([&] { return Parameter{text(), text(), text(), text()}; });
        p.axes = list([&] {
            Axis axis{text(), Axis::Kind{below(5)}, list([&] { return label(text()); }), 0};
            axis.defaultValue = below(axis.values.size());
            return axis;
        });
        p.variables_ = list([&] { return Variable{text(), text(), word(), word(), word() != 0}; });
        p.uniforms_ = list([&] { return Uniform{text(), text(), text(), word(), word(), word(), word(), word()}; });
        p.resources_ = list([&] {
            return Resource{text(), text(), Resource::Kind{below(9)}, word(), word(), word(), word(), word(), word()};
        });
        const auto indices = [&](const auto& table) { return list([&] { return below(table.size()); }); };
        const auto object = [&](std::uint32_t index) { return isSound_ ? objects[index] : ""; };
        const auto code = [&] { return Code{Target{below(7)}, object(below(objects.size())), text()}; };
        p.stages_ = list([&] {
            return Program::StoredStage{Stage{below(14)},      list(code),           indices(p.variables_),
                                        indices(p.variables_), indices(p.uniforms_), indices(p.resources_)};
        });
        p.rows_ = list([&] { return row(p); });
        require(std::is_sorted(p.rows_.begin(), p.rows_.end()));
        return p;
    }

    /// A list of records: kind, program, index into one of its tables, a text and a list of words.
    void addenda(std::vector<Program>& programs) {
        for (std::uint32_t count = word(); count > 0 && isSound_; --count) {
            const Addendum kind{word()};
            const std::uint32_t owner = below(programs.size()), index = word();
            const std::string_view name = text();
            const std::vector<std::uint32_t> words = list([&] { return word(); });
            const auto fits = [&](const auto& table, std::size_t needed) {
                return require(index < table.size() && words.size() >= needed);
            };
            if (!isSound_)
                return;
            // Kinds from later releases are passed over.
            Program& p = programs[owner];
            if (kind == Addendum::WorkGroupSize && fits(p.stages_, 3))
                p.stages_[index].workGroupSize = {words[0], words[1], words[2]};
            else if (kind == Addendum::BuiltinBuffer && fits(p.stages_, 2))
                p.stages_[index].builtinBuffers.push_back({name, BuiltinBuffer::Kind{words[0]}, words[1]});
            else if (kind == Addendum::Component && fits(p.variables_, 1))
                p.variables_[index].component = words[0];
            else if (kind == Addendum::ReadOnly && fits(p.resources_, 0))
                p.resources_[index].isReadOnly = true;
            else if (kind == Addendum::ResourcePlace && fits(p.resources_, 6))
                place(p.resources_[index], name, words);
            else if (kind == Addendum::Members && fits(p.resources_, 0))
                p.resources_[index].members = listIn(name, &Reader::member);
            else if (kind == Addendum::UniformPlace && fits(p.uniforms_, 1))
                std::tie(p.uniforms_[index].set, p.uniforms_[index].initialValue) =
                    std::pair(words[0], parseNumbers(name));
            else if (kind == Addendum::Constants && fits(p.stages_, 0))
                p.stages_[index].constants = listIn(name, &Reader::constant);
            else if (kind == Addendum::SdlCounts && fits(p.stages_, 0))
                p.stages_[index].sdlCounts = listIn(name, &Reader::sdlCount);
            else if (kind == Addendum::ParameterValue && fits(p.parameters, 0))
                p.parameters[index].defaultNumbers = parseNumbers(name);
        }
    }

private:
    bool require(bool condition) { return isSound_ = isSound_ && condition; }
    std::string_view take(std::size_t size) { return std::exchange(rest_, rest_.substr(size)).substr(0, size); }
    std::uint32_t below(std::size_t end) {
        const std::uint32_t number = word();
        return require(number < end) ? number : 0;
    }
    /// The text of some records is itself a list.
    template <typename Item>
    std::vector<Item> listIn(std::string_view bytes, Item (Reader::*read)()) {
        Reader inner(bytes);
        std::vector<Item> items = inner.list([&] { return (inner.*read)(); });
        require(inner.readAll());
        return items;
    }
    Member member() { return {text(), text(), word(), word(), word(), word(), word(), word() != 0, word() != 0}; }
    SpecializationConstant constant() { return {text(), text(), word(), parseNumber(text()).value_or(0)}; }
    SdlCount sdlCount() { return {text(), word()}; }
    static void place(Resource& resource, std::string_view glslName, const std::vector<std::uint32_t>& words) {
        resource.glslName = glslName;
        resource.set = words[0];
        resource.hlslSpace = words[1];
        resource.inputAttachmentIndex = words[2];
        resource.isUnbounded = words[3] != 0;
        resource.isShared = words[4] != 0;
        resource.webGpuBinding = words[5] != UINT32_MAX ? std::optional(words[5]) : std::nullopt;
    }
    static Axis::Label label(std::string_view spelled) { return {spelled, parseNumber(spelled)}; }
    std::string_view row(const Program& p) {
        const std::string_view bytes = text();
        require(bytes.size() >= 2 * p.axes.size() && (bytes.size() - 2 * p.axes.size()) % 4 == 0);
        for (std::size_t axis = 0; isSound_ && axis < p.axes.size(); ++axis)
            require(Program::valueAt(bytes, axis) < p.axes[axis].values.size());
        for (std::size_t at = 2 * p.axes.size(); isSound_ && at < bytes.size(); at += 4)
            require(wordAt(bytes.data() + at) < p.stages_.size());
        return bytes;
    }

    std::string_view rest_;
    bool isSound_ = true;
};

} // namespace detail

class Archive {
public:
    /// The versions of shaderbake and its compilers, and the options that shaped the code.
    std::vector<Property> tools, options;
    std::vector<Program> programs;

    static Result<Archive> open(const std::filesystem::path& path) {
        const auto utf8 = path.u8string();
        const std::string name = "'" + std::string(utf8.begin(), utf8.end()) + "'";
        std::error_code ignored;
        std::ifstream file;
        if (std::filesystem::is_regular_file(path, ignored))
            file.open(path, std::ios::binary | std::ios::ate);
        const std::streamoff size = file.tellg();
        std::vector<char> bytes(size > 0 && size <= UINT32_MAX ? static_cast<std::size_t>(size) : 0);
        if (!file.seekg(0).read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
            return Error{ErrorCode::CannotRead, "cannot read " + name};
        return fromBytes(std::move(bytes), name);
    }

    /// For engines with a file system of their own. `name` is for messages.
    static Result<Archive> fromBytes(std::vector<char> bytes, const std::string& name = "the data") {
        const std::string_view all(bytes.data(), bytes.size());
        if (all.empty() || all.substr(0, 8) != archiveMagic.substr(0, all.size()))
            return Error{ErrorCode::NotAnArchive, name + " is not a shaderbake archive"};
        detail::Reader reader(all.substr((std::min)(all.size(), archiveMagic.size())));
        const std::uint32_t version = reader.word(), checksum = reader.word(), size = reader.word();
        if (version > archiveVersion)
            return Error{ErrorCode::NewerVersion, name + " has version " + std::to_string(version) +
                                                      ", which is newer than this shaderbake_runtime.h reads"};
        if (all.size() < 20 || all.size() < size)
            return Error{ErrorCode::Damaged, name + " is damaged: it is truncated"};
        if (version != archiveVersion || detail::crc32(all.substr(16)) != checksum)
            return Error{ErrorCode::Damaged, name + " is damaged: its checksum does not match"};
        Archive archive;
        archive.tools = reader.properties();
        archive.options = reader.properties();
        const auto objects = reader.list([&] { return reader.text(); });
        archive.programs = reader.list([&] { return reader.program(objects); });
        const std::string_view last = objects.empty() ? "" : objects.back();
        const bool hasAddenda = last.substr(0, detail::addendaMagic.size()) == detail::addendaMagic;
        detail::Reader addenda(hasAddenda ? last.substr(detail::addendaMagic.size()) : "");
        if (hasAddenda)
            addenda.addenda(archive.programs);
        if (!reader.readAll() || !addenda.readAll())
            return Error{ErrorCode::Damaged, name + " is damaged: its tables are malformed"};
        archive.bytes_ = std::make_unique<const std::vector<char>>(std::move(bytes));
        return Result<Archive>(std::move(archive));
    }

    /// Null if there is none, or if the name leaves a choice.
    const Program* program(const ProgramName& wanted) const {
        std::vector<const Program*> left;
        for (const Program& each : programs)
            if (each.name.file == wanted.file)
                left.push_back(&each);
        const auto narrow = [&](std::string_view ProgramName::*part, std::string_view usual) {
            const std::string_view value = (wanted.*part).empty() ? usual : wanted.*part;
            const auto differs = [&](const Program* each) { return each->name.*part != value; };
            if (!(wanted.*part).empty() || !std::all_of(left.begin(), left.end(), differs))
                left.erase(std::remove_if(left.begin(), left.end(), differs), left.end());
        };
        narrow(&ProgramName::technique, "Default");
        narrow(&ProgramName::signature, "");
        return left.size() == 1 ? left[0] : nullptr;
    }

    Result<Permutation> find(const ProgramName& wanted, const std::vector<Argument>& arguments = {}) const {
        if (const Program* found = program(wanted))
            return found->find(arguments);
        if (usage_) {
            std::string line = detail::UsageLog::word(wanted.spell());
            for (const Argument& argument : arguments)
                line += detail::UsageLog::setting(argument.name, argument.value);
            usage_->add(std::move(line));
        }
        std::string others;
        for (const Program& each : programs)
            if (each.name.file == wanted.file)
                others.append(others.empty() ? "; it has " : ", ").append(each.name.spell());
        return Error{ErrorCode::NoProgram, "the archive has no program " + wanted.spell() + others};
    }

    /// From now on each `find`, even one that fails, adds its setting to this file unless it is there already.
    /// `shaderbake build --usage` reads it. False if the file cannot be written. Call it before other threads `find`.
    bool logUsageTo(const std::filesystem::path& path) {
        std::set<std::string> known;
        bool isTorn = false;
        std::error_code ignored;
        std::ifstream earlier;
        if (std::filesystem::is_regular_file(path, ignored))
            earlier.open(path, std::ios::binary);
        for (std::string line; std::getline(earlier, line);) {
            isTorn = earlier.eof();
            known.insert(line.substr(0, line.find('\r')));
        }
        const auto file = std::make_shared<std::ofstream>(path, std::ios::binary | std::ios::app);
        if (!(*file << (isTorn ? "\n" : "") << std::flush))
            return false;
        // Flushed at once, as the last lines before a crash matter most.
        setUsageLog([file](std::string_view line) { *file << line << std::flush; }, std::move(known));
        return true;
    }

    /// The same for engines with a file system of their own. `write` is given each distinct line with its line end,
    /// by one thread at a time, and must not call `find`.
    void logUsageWith(std::function<void(std::string_view)> write) { setUsageLog(std::move(write), {}); }

private:
    void setUsageLog(std::function<void(std::string_view)> write, std::set<std::string> known) {
        usage_ = write ? std::make_shared<detail::UsageLog>(std::move(write), std::move(known)) : nullptr;
        for (Program& each : programs)
            each.usage_ = usage_;
    }

    std::shared_ptr<detail::UsageLog> usage_;
    /// It moves but does not copy: a copy's views would point into the original.
    std::unique_ptr<const std::vector<char>> bytes_;
};

} // namespace shaderbake::runtime
