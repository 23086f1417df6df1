// Domains (.j3dom) and middlewares (.j3mw), parsed.
#pragma once

#include "formats/jme/definitions.h"
#include "formats/jme/parameters.h"
#include "graph/join.h"

namespace shaderbake::jme {

struct Part : graph::Part {
    std::vector<MaterialParameter> parameters{};
    std::vector<std::string> worldParameters{};
    std::map<std::string, std::string> renderState{};
};

/// Owns the parts that a pack uses, each read once.
class Parts {
public:
    enum class Kind { Domain, Middleware };

    Parts(const Context& context, Definitions& definitions) : context_(context), definitions_(definitions) {}

    /// Null if it is missing, of the other kind or at fault, which has been reported.
    const Part* load(std::string_view path, Kind kind, Span reference);

private:
    struct File {
        std::optional<Part> part;
        SharedFaults faults;
    };

    std::optional<Part> parse(const SourceFile& source);

    const Context& context_;
    Definitions& definitions_;
    std::map<const SourceFile*, File> files_;
    /// Each extends the next.
    std::vector<const SourceFile*> open_;
};

/// Whether a mapping of the node reads or writes `space.x`; if so, where.
std::optional<Span> findNamespace(const graph::Node& node, std::string_view space);

} // namespace shaderbake::jme
