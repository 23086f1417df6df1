#pragma once

#include "formats/jme/material_definition.h"
#include "formats/jme/parts.h"
#include "formats/jme/signatures.h"
#include "frontend/front_end.h"

namespace shaderbake::jme {

/// Turns techniques made of nodes into a pack's programs.
class NodePrograms {
public:
    NodePrograms(Pack& pack, const LoadOptions& options, const Context& context, Parts& parts);

    /// One program for each signature that applies, or else one.
    /// Returns the parameters that domains and middlewares have brought.
    std::vector<MaterialParameter> add(const MaterialDefinition& material, const Technique& technique);
    /// Joins a part with a material of no nodes, for the faults that shows.
    void check(const Part& part);
    /// After the last `add`: the faults of the signatures that no program has.
    void reportUnusedSignatures() const;

private:
    /// A signature with its files loaded.
    struct Variant {
        const Signature* signature;
        const Part* domain;
        std::vector<const Part*> middlewares{};
        /// What loading found.
        std::vector<Diagnostic> faults{};

        /// Whether all its files gave a part.
        bool isWhole() const;
    };

    std::vector<Variant> variantsOf(const Program& program, const Technique& technique, const Part* ownDomain);
    /// Gives `program` its stages, unless it has errors.
    void completeVariant(Program& program, const MaterialDefinition& material, Technique technique,
                         const Variant& variant, std::vector<const graph::Part*> knownDomains,
                         std::vector<MaterialParameter>& brought);

    Pack& pack_;
    const LoadOptions& options_;
    const Context& context_;
    Parts& parts_;
    std::vector<Signature> signatures_;
    std::set<const Signature*> usedSignatures_;
};

} // namespace shaderbake::jme
