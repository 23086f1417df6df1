#include "glsl/constant_folding.h"

#include "base/limits.h"
#include "base/strings.h"
#include "glsl/constant.h"
#include "glsl/constant_operations.h"

namespace shaderbake::glsl {
namespace {

using Folded = std::optional<TypedValue>;

Folded foldLiteral(std::string_view text) {
    if (text == "true" || text == "false")
        return scalarValue(Scalar::Bool, text == "true" ? 1 : 0);
    const bool isDouble = text.ends_with("lf") || text.ends_with("LF");
    const auto number = parseNumber(text.substr(0, text.size() - (isDouble ? 2 : 0)));
    if (!number)
        return std::nullopt;
    const bool isUnsigned = text.ends_with('u') || text.ends_with('U');
    return scalarValue(isDouble       ? Scalar::Double
                       : number->real ? Scalar::Float
                       : isUnsigned   ? Scalar::Uint
                                      : Scalar::Int,
                       number->asReal());
}

/// The type of an initializer list's `index`th item, if that can be a list too.
DataType itemType(const DataType& list, std::size_t index) {
    if (list.isArray())
        return list.element();
    if (index < list.fields.size())
        return list.fields[index].type;
    const ValueType shape = list.value().value_or(ValueType{});
    return {shape.withRows(shape.rows).name()};
}

/// Recursive descent. The first thing that cannot be folded ends it.
class Folder {
public:
    Folder(Tokens tokens, FoldingScope& scope) : rest_(tokens), scope_(scope) {}

    Folded run(const DataType* listType) {
        Folded value = initializer(listType);
        return rest_.empty() ? value : std::nullopt;
    }

private:
    Folded initializer(const DataType* listType) {
        if (!listType || !accept('{'))
            return conditional();
        std::vector<TypedValue> items;
        while (!accept('}')) {
            const DataType type = itemType(*listType, items.size());
            Folded item = nested([&] { return initializer(&type); });
            if (!item)
                return std::nullopt;
            items.push_back(std::move(*item));
            accept(',');
        }
        return construct(*listType, items);
    }

    Folded conditional() {
        Folded test = binary(1);
        if (!test || !accept('?'))
            return test;
        const Folded yes = nested([&] { return conditional(); });
        const Folded no = accept(':') ? nested([&] { return conditional(); }) : std::nullopt;
        return !yes || !no || test->components.empty() ? std::nullopt : test->components[0] != 0 ? yes : no;
    }

    Folded binary(int lowest) {
        Folded left = nested([&] { return unary(); });
        while (left && !rest_.empty() && precedenceOf(rest_[0]) >= lowest) {
            const Token& op = take();
            const Folded right = binary(precedenceOf(op) + 1);
            left = right ? applyBinary(op.text, *left, *right) : std::nullopt;
        }
        return left;
    }

    Folded unary() {
        if (!rest_.empty() && isOneOf(rest_[0].text, "+ - ~ !")) {
            const Token& op = take();
            const Folded operand = nested([&] { return unary(); });
            return operand ? applyUnary(op.text, *operand) : std::nullopt;
        }
        Folded value = primary();
        while (value && !rest_.empty() && (rest_[0].is('[') || rest_[0].is('.')))
            value = postfix(*value);
        return value;
    }

    Folded postfix(const TypedValue& value) {
        if (take().is('[')) {
            const Folded index = conditional();
            return index && accept(']') ? subscript(value, *index) : std::nullopt;
        }
        if (rest_.empty())
            return std::nullopt;
        const Token& name = take();
        if (name.is("length") && accept('('))
            return accept(')') ? lengthOf(value) : std::nullopt;
        return select(value, name.text);
    }

    Folded primary() {
        if (accept('(')) {
            const Folded inner = conditional();
            return accept(')') ? inner : std::nullopt;
        }
        if (rest_.empty())
            return std::nullopt;
        const Token& word = take();
        if (!word.isIdentifier() || word.is("true") || word.is("false"))
            return foldLiteral(word.text);
        auto type = ValueType::parse(word.text) ? DataType{std::string(word.text)} : scope_.structNamed(word.text);
        // An array's constructor takes its sizes from the arguments.
        while (type && !rest_.empty() && rest_[0].is('[')) {
            rest_ = rest_.subspan(std::min(closingBracket(rest_, 0) + 1, rest_.size()));
            type->dimensions.push_back(0);
        }
        if (!accept('('))
            return type ? std::nullopt : scope_.valueNamed(word.text);
        std::vector<TypedValue> arguments;
        do {
            Folded argument = conditional();
            if (!argument)
                return std::nullopt;
            arguments.push_back(std::move(*argument));
        } while (accept(','));
        return !accept(')') ? std::nullopt : type ? construct(*type, arguments) : callBuiltin(word.text, arguments);
    }

    template <typename Parse>
    Folded nested(Parse parse) {
        Folded value = ++depth_ <= limits::nesting ? parse() : std::nullopt;
        --depth_;
        return value;
    }

    const Token& take() { return std::exchange(rest_, rest_.subspan(1))[0]; }

    bool accept(char punctuation) {
        const bool found = !rest_.empty() && rest_[0].is(punctuation);
        rest_ = rest_.subspan(found ? 1 : 0);
        return found;
    }

    Tokens rest_;
    FoldingScope& scope_;
    std::size_t depth_ = 0;
};

} // namespace

std::optional<TypedValue> fold(Tokens expression, FoldingScope& scope, const DataType* listType) {
    return Folder(expression, scope).run(listType);
}

} // namespace shaderbake::glsl
