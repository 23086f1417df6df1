#include "glsl/file_scope.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/constant_operations.h"
#include "glsl/items.h"

#include <fmt/format.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace shaderbake::glsl {
namespace {

/// The last of row_major and column_major among `layout`, or else `inherited`.
bool isRowMajorIn(std::span<const Tokens> layout, bool inherited) {
    for (const Tokens item : layout)
        if (item.size() == 1 && (item[0].is("row_major") || item[0].is("column_major")))
            inherited = item[0].is("row_major");
    return inherited;
}

Precision precisionUnder(const std::map<std::string_view, Precision>& defaults, const DeclarationSyntax& syntax) {
    const auto value = ValueType::parse(syntax.type.text);
    const bool isOpaque = isSamplerType(syntax.type.text) || isImageType(syntax.type.text);
    if (!isOpaque && (!value || value->scalar == Scalar::Bool))
        return Precision::Unspecified;
    for (const Token& qualifier : syntax.qualifiers)
        if (const Precision own = parsePrecision(qualifier.text); own != Precision::Unspecified)
            return own;
    const std::string_view family = isOpaque ? syntax.type.text : value->isInteger() ? "int" : "float";
    if (const auto found = defaults.find(family); found != defaults.end())
        return found->second;
    // GLSL ES says so for these two, and writeVersion opens each stage with highp for the others.
    return family == "sampler2D" || family == "samplerCube" ? Precision::Low : Precision::High;
}

/// The values that glslang gives the built-in constants that authors size arrays by.
std::optional<TypedValue> builtinConstant(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, int>, 6> constants{{{"gl_MaxLights", 32},
                                                                         {"gl_MaxTextureCoords", 32},
                                                                         {"gl_MaxDrawBuffers", 32},
                                                                         {"gl_MaxClipPlanes", 6},
                                                                         {"gl_MaxClipDistances", 8},
                                                                         {"gl_MaxPatchVertices", 32}}};
    const auto found = std::ranges::find(constants, name, &std::pair<std::string_view, int>::first);
    return found == constants.end() ? std::nullopt : std::optional(scalarValue(Scalar::Int, found->second));
}

} // namespace

std::optional<DeclarationSyntax> FileScope::read(Tokens item) {
    auto syntax = parseItem(item);
    if (!syntax) {
        readDefaults(item);
        return std::nullopt;
    }
    if (syntax->definesStruct && !syntax->members.empty())
        structs_.try_emplace(syntax->type.text, Declared{*syntax, precisions_});
    if (isBlock(*syntax) && syntax->declarators.empty())
        for (const DeclarationSyntax& member : membersOf(syntax->members))
            addNames(member);
    addNames(*syntax);
    return syntax;
}

void FileScope::addNames(const DeclarationSyntax& syntax) {
    const DeclarationSyntax& kept = declarations_.emplace_back(syntax);
    for (const Declarator& declarator : kept.declarators)
        names_.try_emplace(declarator.name.text, Named{&kept, &declarator});
}

/// `precision mediump float;` and `layout(row_major) uniform;`.
void FileScope::readDefaults(Tokens item) {
    if (item.size() == 4 && item[0].is("precision")) {
        precisions_[item[2].text] = parsePrecision(item[1].text);
    } else if (item.size() > 5 && item[0].is("layout") && closingBracket(item, 1) == item.size() - 3) {
        bool& isRowMajor = rowMajorDefaults_[item[item.size() - 2].text];
        isRowMajor = isRowMajorIn(splitOutsideBrackets(item.subspan(2, item.size() - 5), ","), isRowMajor);
    }
}

std::optional<std::int64_t> FileScope::integerValue(Tokens expression) {
    const auto value = fold(expression, *this);
    const bool isInteger = value && value->components.size() == 1 && isOneOf(value->type.spell(), "int uint");
    return isInteger ? std::optional(static_cast<std::int64_t>(value->components[0])) : std::nullopt;
}

std::string FileScope::spellValue(Tokens expression, const DataType& type) {
    const auto value = fold(expression, *this, &type);
    if (!value || value->components.size() != type.components() ||
        !std::ranges::all_of(value->components, [](double number) { return std::abs(number) <= FLT_MAX; }))
        return {};
    const bool isSingle = type.value().value_or(ValueType{}).scalar == Scalar::Float;
    std::vector<std::string> numbers;
    for (const double number : value->components)
        numbers.push_back(isSingle ? fmt::format("{}", static_cast<float>(number)) : fmt::format("{}", number));
    return join(numbers, " ");
}

std::optional<std::int64_t> FileScope::layoutValue(std::span<const Tokens> layout, std::string_view name) {
    std::optional<std::int64_t> value;
    for (const Tokens item : layout)
        if (item.size() > 2 && item[0].is(name))
            value = integerValue(item.subspan(2));
    return value;
}

Precision FileScope::precisionOf(const DeclarationSyntax& syntax) const {
    return precisionUnder(precisions_, syntax);
}

DataType FileScope::typeOf(const DeclarationSyntax& syntax, const Declarator& declarator,
                           std::vector<TypeFault>& faults) {
    const bool byDefault = isBlock(syntax) && rowMajorDefaults_[syntax.has("buffer") ? "buffer" : "uniform"];
    return resolve(syntax, declarator, isRowMajorIn(syntax.layout, byDefault), faults);
}

DataType FileScope::resolve(const DeclarationSyntax& syntax, const Declarator& declarator, bool isRowMajor,
                            std::vector<TypeFault>& faults) {
    DataType type{std::string(syntax.type.text)};
    for (const Tokens size : declarator.dimensions)
        type.dimensions.push_back(dimensionOf(size, declarator, faults));
    if (isBlock(syntax))
        type.fields = fieldsOf({syntax, precisions_}, isRowMajor, faults);
    else if (const auto known = structs_.find(syntax.type.text); known != structs_.end())
        type.fields = fieldsOf(known->second, isRowMajor, faults);
    if (std::ranges::count(type.dimensions, 0U) > 0 && !declarator.initializer.empty())
        if (const auto value = fold(declarator.initializer, *this, &type))
            type.dimensions = value->type.dimensions;
    return type;
}

std::uint32_t FileScope::dimensionOf(Tokens size, const Declarator& declarator, std::vector<TypeFault>& faults) {
    const std::int64_t length = size.empty() ? 0 : integerValue(size).value_or(0);
    if (size.empty() || length > 0)
        return static_cast<std::uint32_t>(length);
    faults.push_back({size[0], fmt::format("the size of '{}' must be a constant from 1 to {}, not '{}'",
                                           declarator.name.text, limits::arrayLength, spell(size))});
    return 1;
}

std::vector<Field> FileScope::fieldsOf(const Declared& owner, bool isRowMajor, std::vector<TypeFault>& faults) {
    std::vector<Field> fields;
    ++depth_;
    for (const DeclarationSyntax& member : membersOf(owner.syntax.members)) {
        Field field{.precision = precisionUnder(owner.precisions, member)};
        for (const DeclarationSyntax* syntax : {&owner.syntax, &member}) {
            if (syntax->definesStruct)
                continue;
            for (const Token& qualifier : syntax->qualifiers)
                field.interpolation.read(qualifier.text);
            field.isInvariant = field.isInvariant || syntax->has("invariant");
            field.alignment =
                static_cast<std::uint32_t>(layoutValue(syntax->layout, "align").value_or(field.alignment));
        }
        field.offset = static_cast<std::uint32_t>(layoutValue(member.layout, "offset").value_or(0));
        const bool hasRows = isRowMajorIn(member.layout, isRowMajor);
        field.isRowMajor = hasRows && ValueType::parse(member.type.text).value_or(ValueType{}).isMatrix();
        for (const Declarator& declarator : member.declarators) {
            if (++fieldCount_ > limits::arrayLength || depth_ > limits::nesting) {
                fieldCount_ = limits::arrayLength;
                if (faults.empty())
                    faults.push_back({declarator.name,
                                      "structs expand past the limit of " + countOf(limits::arrayLength, "member"),
                                      true});
                break;
            }
            field.name = declarator.name.text;
            field.type = resolve(member, declarator, hasRows, faults);
            fields.push_back(field);
        }
    }
    --depth_;
    return fields;
}

std::optional<TypedValue> FileScope::valueNamed(std::string_view name) {
    const auto found = names_.find(name);
    if (found == names_.end())
        return builtinConstant(name);
    Named& named = found->second;
    if (named.value || depth_ > limits::nesting)
        return named.value.value_or(std::nullopt);
    // Marked first, so that a constant that names itself has no value.
    named.value.emplace();
    ++depth_;
    std::vector<TypeFault> faults;
    TypedValue value{typeOf(*named.syntax, *named.declarator, faults)};
    if (const auto initial =
            named.syntax->has("const") ? fold(named.declarator->initializer, *this, &value.type) : std::nullopt;
        initial && initial->components.size() == value.type.components())
        value.components = initial->components;
    --depth_;
    if (faults.empty())
        named.value = std::move(value);
    return *named.value;
}

std::optional<DataType> FileScope::structNamed(std::string_view name) {
    const auto found = structs_.find(name);
    if (found == structs_.end())
        return std::nullopt;
    std::vector<TypeFault> faults;
    return DataType{std::string(name), {}, fieldsOf(found->second, false, faults)};
}

} // namespace shaderbake::glsl
