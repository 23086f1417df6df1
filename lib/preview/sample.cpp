#include "preview/sample.h"

#include "base/strings.h"

namespace shaderbake::preview {
namespace {

void addDefines(const Json& section, std::map<std::string, std::string>& values) {
    const Json* defines = section.find("defines");
    if (!defines)
        return;
    for (const Json& define : defines->items) {
        std::vector<std::string> numbers;
        numbers.reserve(define.items.size());
        for (const Json& item : define.items)
            numbers.push_back(item.text);
        values[define.name] = define.kind == Json::Kind::Array  ? join(numbers, " ")
                              : define.kind == Json::Kind::Null ? ""
                                                                : define.text;
    }
}

} // namespace

Selection selectSample(const Program& program, std::size_t few, std::size_t budget, Diagnostics& diagnostics) {
    bool areFew = false;
    try {
        Space space(program);
        areFew = space.logic().count(space.usual()) <= static_cast<long double>(std::min(few, budget));
    } catch (const LogicTooLarge&) {
        // Selecting runs into the same limit, and reports it.
        areFew = false;
    }
    return selectPermutations(program, {areFew ? PermutationMode::All : PermutationMode::Sample, budget}, diagnostics);
}

std::map<std::string, std::string> definedValues(const Json* project, const Program& program) {
    std::map<std::string, std::string> values;
    if (!project)
        return values;
    addDefines(*project, values);
    if (const Json* sections = project->find("programs"))
        for (const Json& section : sections->items)
            if (program.matches(section.name))
                addDefines(section, values);
    // Of anything but a Boolean, true says only that it is set.
    std::erase_if(values, [&](const auto& entry) {
        const Parameter* parameter = findNamed(program.parameters, entry.first);
        return !parameter || (entry.second == "true" && parameter->kind != Parameter::Kind::Boolean);
    });
    return values;
}

} // namespace shaderbake::preview
