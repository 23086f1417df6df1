// Fuzzes the condition parser. What it accepts must read back, once spelled, as the same condition.
#include "program/condition.h"

using namespace shaderbake;

namespace {

std::optional<std::string> respell(std::string source) {
    const SourceFile file("condition", "condition", std::move(source));
    const MappedText text(file);
    Diagnostics diagnostics;
    const std::optional<Condition> condition = parseCondition(text, text.text(), diagnostics);
    if (condition.has_value() == diagnostics.hasErrors())
        std::abort();
    return condition ? std::optional(condition->spell()) : std::nullopt;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (const auto spelled = respell({reinterpret_cast<const char*>(data), size});
        spelled && respell(*spelled) != spelled)
        std::abort();
    return 0;
}
