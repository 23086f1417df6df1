#include "base/strings.h"
#include "glsl/types.h"
#include "graph/codes.h"
#include "graph/join_steps.h"
#include "graph/wiring.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::graph {
namespace {

/// Follows the attributes from the mesh through each middleware to the domain and the material.
class AttributeJoiner {
public:
    explicit AttributeJoiner(JoinState& state)
        : state_(state), signature_(state.around.signature), count_(state.nodes.size()) {}

    void run() {
        for (const Pin& attribute : signature_.attributes ? *signature_.attributes : std::span<const Pin>())
            declare(attribute, fmt::format("signature '{}'", signature_.name));
        for (std::size_t scope = 1; scope <= state_.domainScope(); ++scope)
            for (const Pin& attribute : attributesOf(scope))
                declare(attribute, state_.partOf(scope)->title());
        for (std::size_t scope = 1; scope < state_.domainScope(); ++scope) {
            resolveReads(scope);
            takeWrites(scope);
        }
        resolveReads(state_.domainScope());
        resolveReads(0);
    }

private:
    struct Declared {
        const Pin* attribute;
        std::string by;
    };

    /// The material shares the domain's.
    std::span<const Pin> attributesOf(std::size_t scope) const {
        const Part* part = state_.partOf(scope == 0 ? state_.domainScope() : scope);
        return part ? part->attributes : std::span<const Pin>();
    }

    bool isInMesh(const std::string& name) const {
        return !signature_.attributes || findNamed(*signature_.attributes, name);
    }

    void declare(const Pin& attribute, const std::string& by) {
        const Declared& first = declared_.try_emplace(attribute.name, Declared{&attribute, by}).first->second;
        state_.joined.graph.attributeTypes.try_emplace(attribute.name, attribute.type);
        if (first.attribute->type == attribute.type)
            return;
        state_.diagnostics
            .report(codes::typeMismatch, first.attribute->where,
                    fmt::format("type mismatch: attribute '{}' is {} in {}, but {} in {}", attribute.name,
                                first.attribute->type, first.by, attribute.type, by))
            .withNote(attribute.where, fmt::format("{} declares it here", by));
        // Going on with either type would fault the mappings of the other side too.
        disputed_.push_back(attribute.name);
    }

    void resolveReads(std::size_t scope) {
        for (const Pin& attribute : scope == 0 ? std::span<const Pin>() : attributesOf(scope))
            if (attribute.defaultValue.empty() && !isInMesh(attribute.name) && !rewritten_.contains(attribute.name) &&
                !isOnlyWritten(scope, attribute.name))
                reportMissing(attribute, *state_.partOf(scope));
        std::map<std::string, std::size_t> defaults;
        for (std::size_t index = 0; index < count_; ++index) {
            Node& node = state_.nodes[index];
            if (node.scope != scope)
                continue;
            std::erase_if(node.mappings, [&](const Mapping& mapping) {
                const Endpoint& end = mapping.isOutput ? mapping.to : mapping.from;
                return end.space == "Attr" && std::ranges::count(disputed_, end.name) > 0;
            });
            for (Mapping& mapping : node.mappings)
                if (mapping.from.space == "Attr")
                    resolveRead(index, mapping, defaults);
        }
    }

    void resolveRead(std::size_t index, Mapping& mapping, std::map<std::string, std::size_t>& defaults) {
        const Node& node = state_.nodes[index];
        const std::string& name = mapping.from.name;
        const std::span<const Pin> own = attributesOf(node.scope);
        const Pin* attribute = findNamed(own, name);
        if (const auto type = declared_.find(name); node.isJunction && type != declared_.end())
            mapping.to.swizzle = std::string("xyzw", glsl::ValueType::parse(type->second.attribute->type).value().rows);

        if (rewritten_.contains(name)) {
            mapping.from.node = rewritten_.at(name);
        } else if (attribute && !isInMesh(name)) {
            if (!defaults.contains(name)) {
                defaults[name] = state_.addJunction("Attr", *attribute, Stage::Vertex);
                warnOfMisspelling(name);
            }
            mapping.from.node = defaults[name];
        } else if (!isInMesh(name)) {
            const std::string near = didYouMean(name, namesOf(*signature_.attributes));
            state_
                .addGap(index, mapping, codes::missingAttribute,
                        fmt::format("node '{}' needs attribute '{}', which signature '{}' lacks", node.name, name,
                                    signature_.name))
                .withNote(signature_.where, "the signature is here")
                .withHelp(near.empty() ? "add it to the signature, or give it a default in an Attributes block" : near);
        }
    }

    /// A default would hide it. Numbered sets, as inTexCoord and inTexCoord2, are alike on purpose.
    void warnOfMisspelling(const std::string& lacking) {
        const auto isDeclared = [&](const std::string& name) {
            for (std::size_t scope = 1; scope <= state_.domainScope(); ++scope)
                if (const std::span<const Pin> attributes = attributesOf(scope); findNamed(attributes, name))
                    return true;
            return false;
        };
        for (const Pin& listed : signature_.attributes ? *signature_.attributes : std::span<const Pin>())
            if (const std::string near = didYouMean(listed.name, std::array{lacking});
                !near.empty() && !isDigit(listed.name.back()) && !isDigit(lacking.back()) && !isDeclared(listed.name))
                state_.diagnostics
                    .report(codes::unusedAttribute, listed.where,
                            fmt::format("the domain has no attribute '{}', and takes a default for '{}'", listed.name,
                                        lacking))
                    .withHelp(near);
    }

    /// A middleware that makes an attribute from others declares it, but does not require it.
    bool isOnlyWritten(std::size_t scope, const std::string& name) const {
        bool isWritten = false;
        for (const Node& node : state_.partOf(scope)->nodes) {
            for (const Mapping& mapping : node.mappings) {
                if (mapping.from.space == "Attr" && mapping.from.name == name)
                    return false;
                isWritten = isWritten || (mapping.to.space == "Attr" && mapping.to.name == name);
            }
        }
        return isWritten;
    }

    void reportMissing(const Pin& attribute, const Part& part) {
        state_.diagnostics
            .report(codes::missingAttribute, signature_.where,
                    fmt::format("signature '{}' lacks attribute '{}', which {} requires", signature_.name,
                                attribute.name, part.title()))
            .withNote(attribute.where, "it is declared here, with no default")
            .withHelp(fmt::format(R"(add "{}": "{}" to the signature's attributes)", attribute.name, attribute.type));
    }

    void takeWrites(std::size_t scope) {
        const auto isWrite = [](const Mapping& mapping) { return mapping.to.space == "Attr"; };
        std::map<std::string, std::size_t> written;
        for (std::size_t index = 0; index < count_; ++index) {
            Node& node = state_.nodes[index];
            if (node.scope != scope)
                continue;
            for (const Mapping& mapping : node.mappings) {
                const std::string& name = mapping.to.name;
                if (isWrite(mapping) && !declared_.contains(name)) {
                    reportUndeclared(mapping.to, scope);
                } else if (isWrite(mapping)) {
                    if (!written.contains(name))
                        written[name] = startRewrite(name, scope);
                    state_.feed(written[name], index, mapping);
                }
            }
            std::erase_if(node.mappings, isWrite);
        }
        for (const auto& [name, junction] : written)
            rewritten_[name] = junction;
    }

    void reportUndeclared(const Endpoint& write, std::size_t scope) {
        const std::string near = didYouMean(write.name, namesOf(attributesOf(scope)));
        state_.diagnostics
            .report(codes::unknownName, write.where,
                    fmt::format("{} writes attribute '{}', but does not declare it", state_.partOf(scope)->title(),
                                write.name))
            .withHelp(near.empty() ? "add it to the Attributes block" : near);
    }

    /// Where no write is active, the attribute is what it was: or, if it was nothing, the next default down the chain.
    std::size_t startRewrite(const std::string& name, std::size_t scope) {
        Pin variable = *declared_.at(name).attribute;
        for (std::size_t later = state_.domainScope(); later >= scope; --later) {
            const std::span<const Pin> attributes = attributesOf(later);
            if (const Pin* attribute = findNamed(attributes, name); attribute && !attribute->defaultValue.empty())
                variable = *attribute;
        }
        const Endpoint itself{"Attr", name, "", variable.where};
        const std::size_t junction = state_.addJunction("Attr", std::move(variable), Stage::Vertex);
        Mapping before{.to = itself, .from = itself, .where = itself.where};
        if (rewritten_.contains(name))
            before.from.node = rewritten_.at(name);
        if (before.from.node || isInMesh(name))
            state_.nodes[junction].mappings.push_back(std::move(before));
        return junction;
    }

    JoinState& state_;
    const Signature& signature_;
    /// The nodes that were there at the start.
    std::size_t count_;
    /// The first declaration of each.
    std::map<std::string, Declared> declared_;
    std::vector<std::string> disputed_;
    /// The junction that holds each attribute that the middlewares so far have written.
    std::map<std::string, std::size_t> rewritten_;
};

} // namespace

void joinAttributes(JoinState& state) {
    AttributeJoiner(state).run();
}

} // namespace shaderbake::graph
