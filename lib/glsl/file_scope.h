#pragma once

#include "glsl/constant_folding.h"
#include "glsl/declarator.h"

#include <map>
#include <unordered_map>

namespace shaderbake::glsl {

/// Why a declaration has no type.
struct TypeFault {
    Token token;
    std::string message;
    bool isPastLimit = false;
};

/// What the declarations at file scope have said so far: structs, constants, the types of variables, and default
/// qualifiers. Nothing is worked out until it is asked for. The tokens must outlive it.
class FileScope final : FoldingScope {
public:
    /// Takes in one item of splitItems, whatever it is, and returns its syntax if it declares something.
    std::optional<DeclarationSyntax> read(Tokens item);

    bool isStruct(std::string_view name) const { return structs_.contains(name); }
    /// Nothing unless it is a constant expression that gives one integer.
    std::optional<std::int64_t> integerValue(Tokens expression);
    /// Its components as a `type`, separated by spaces. Empty unless it is a constant that can be worked out.
    std::string spellValue(Tokens expression, const DataType& type);
    /// The value of `name = ...` among the items of a layout qualifier.
    std::optional<std::int64_t> layoutValue(std::span<const Tokens> layout, std::string_view name);

    /// A size that cannot be worked out is reported in `faults`, and taken as 1.
    DataType typeOf(const DeclarationSyntax& syntax, const Declarator& declarator, std::vector<TypeFault>& faults);
    /// The declaration's own, or else the default in force.
    Precision precisionOf(const DeclarationSyntax& syntax) const;

private:
    /// A declaration, with the default precisions that were in force.
    struct Declared {
        DeclarationSyntax syntax;
        std::map<std::string_view, Precision> precisions{};
    };
    struct Named {
        const DeclarationSyntax* syntax;
        const Declarator* declarator;
        /// Set once it has been asked for.
        std::optional<std::optional<TypedValue>> value{};
    };

    std::optional<TypedValue> valueNamed(std::string_view name) override;
    std::optional<DataType> structNamed(std::string_view name) override;
    void readDefaults(Tokens item);
    void addNames(const DeclarationSyntax& syntax);
    std::vector<Field> fieldsOf(const Declared& owner, bool isRowMajor, std::vector<TypeFault>& faults);
    DataType resolve(const DeclarationSyntax& syntax, const Declarator& declarator, bool isRowMajor,
                     std::vector<TypeFault>& faults);
    std::uint32_t dimensionOf(Tokens size, const Declarator& declarator, std::vector<TypeFault>& faults);

    std::deque<DeclarationSyntax> declarations_;
    std::unordered_map<std::string_view, Declared> structs_;
    std::unordered_map<std::string_view, Named> names_;
    std::map<std::string_view, Precision> precisions_;
    /// By `uniform` and `buffer`.
    std::map<std::string_view, bool> rowMajorDefaults_;
    /// Types and constants that refer to one another multiply, so the work on them is bounded.
    std::size_t fieldCount_ = 0, depth_ = 0;
};

/// Whether it declares an interface block, and not a struct or a plain variable.
inline bool isBlock(const DeclarationSyntax& syntax) {
    return !syntax.members.empty() && !syntax.definesStruct;
}

} // namespace shaderbake::glsl
