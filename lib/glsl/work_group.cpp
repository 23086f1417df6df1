#include "glsl/work_group.h"

#include "glsl/memory_layout.h"

#include <fmt/format.h>

namespace shaderbake::glsl {

void WorkGroupReader::read(Tokens item, const std::optional<DeclarationSyntax>& syntax) {
    if (!syntax && hasWorkGroup(unit_.stage))
        readSize(item);
    else if (syntax && syntax->has("shared"))
        readShared(*syntax);
}

void WorkGroupReader::readSize(Tokens item) {
    if (item.size() < 6 || !item[0].is("layout") || closingBracket(item, 1) != item.size() - 3)
        return;
    const std::vector<Tokens> layout = splitOutsideBrackets(item.subspan(2, item.size() - 5), ",");
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const auto size = scope_.layoutValue(layout, fmt::format("local_size_{}", "xyz"[axis]))) {
            unit_.io.workGroup.size[axis] = static_cast<std::uint32_t>(*size);
            unit_.io.workGroup.where = item[2].originIn(source_);
        }
    }
}

void WorkGroupReader::readShared(const DeclarationSyntax& syntax) {
    WorkGroup& group = unit_.io.workGroup;
    for (const Declarator& declarator : syntax.declarators) {
        std::vector<TypeFault> leftToCompiler;
        const DataType type = scope_.typeOf(syntax, declarator, leftToCompiler);
        const std::uint64_t bytes = bytesOf(type, Packing::Tight);
        group.paddedSharedBytes += bytesOf(type, Packing::Std430);
        group.sharedBytes += bytes;
        if (bytes > largestShared_) {
            largestShared_ = bytes;
            group.largestShared = declarator.name.originIn(source_);
        }
    }
}

} // namespace shaderbake::glsl
