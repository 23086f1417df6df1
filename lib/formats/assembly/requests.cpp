#include "formats/assembly/requests.h"

#include "formats/assembly/reader.h"

namespace shaderbake::assembly {

std::vector<compose::Request> requestsFor(const Program& program, const Pack& pack) {
    if (!pack.project)
        return {};
    Diagnostics reportedElsewhere;
    const auto entriesOf = [&](const Json& section, std::string_view key) {
        return membersAt(section, key, Json::Kind::Object, reportedElsewhere);
    };
    const auto valueOf = [](const Json& value) { return value.kind == Json::Kind::Null ? "" : value.text; };
    std::vector<const Json*> sections{pack.project};
    for (const Json& section : entriesOf(*pack.project, "programs"))
        if (program.matches(section.name))
            sections.push_back(&section);

    std::vector<compose::Request> requests;
    for (const Json* section : sections) {
        for (const Json& list : entriesOf(*section, "axes")) {
            requests.push_back({list.name, {}, true, list.nameSpan});
            for (const Json& value : list.items)
                requests.back().values.push_back(valueOf(value));
        }
        for (const Json& pin : entriesOf(*section, "defines"))
            requests.push_back({pin.name, {valueOf(pin)}, false, pin.nameSpan});
    }
    return requests;
}

} // namespace shaderbake::assembly
