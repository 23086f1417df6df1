// A .j3md, parsed.
#pragma once

#include "formats/jme/definitions.h"
#include "formats/jme/parameters.h"

namespace shaderbake::jme {

struct Technique {
    struct ShaderLine {
        std::vector<int> languages;
        std::string path;
        Span where;
        /// Of each language.
        std::vector<Span> languageWhere{};
    };
    /// A line of the Defines block. With no parameter, the macro is always defined.
    struct Binding {
        std::string macro, parameter;
        Span where;
    };

    std::string name{};
    Span where{};
    std::map<Stage, ShaderLine> shaders{};
    std::vector<graph::Node> nodes{};
    bool usesNodes = false;
    /// The path on its Domain line, if it has one.
    std::string domain{};
    Span domainWhere{};
    std::vector<std::string> worldParameters{};
    std::vector<Binding> defines{};
    std::map<std::string, std::string> renderState{}, forcedRenderState{};
    /// lightMode, shadowMode and the like.
    std::map<std::string, std::string> properties{};
    /// It is still checked as far as can be, but gives only a broken program.
    bool hasErrors = false;
    /// What reading it found, which has not been reported.
    std::vector<Diagnostic> faults{};
};

struct MaterialDefinition {
    std::string path{};
    std::vector<MaterialParameter> parameters{};
    std::vector<Technique> techniques{};
};

/// Nothing if the file is not one at all.
std::optional<MaterialDefinition> parseMaterialDefinition(const SourceFile& source, const Context& context,
                                                          Definitions& definitions);

} // namespace shaderbake::jme
