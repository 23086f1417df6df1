// How resources get their sets, bindings and registers: what --bindings chooses.
#pragma once

#include "program/program.h"
#include "program/reflection.h"

namespace shaderbake {

/// One entry of a project's own map.
struct BindingRule {
    /// With a stage, that stage numbers its own resources. Without, they are numbered over the whole program.
    std::optional<Stage> stage{};
    Resource::Kind kind = Resource::Kind::Texture;
    /// The first numbers to give out.
    std::uint32_t set = 0, binding = 0;
    std::optional<std::uint32_t> hlslRegister{}, mslIndex{};
    std::uint32_t hlslSpace = 0;
};

/// For a resource that no rule names.
inline constexpr BindingRule noRule{};

struct BindingModel {
    /// The first five are in the order of `names`.
    enum class Kind { Keep, Auto, Sdl3, WebGpu, Map, OfFormat };
    static constexpr std::string_view names = "keep auto sdl3 webgpu";

    Kind kind = Kind::OfFormat;
    std::vector<BindingRule> rules{};
    /// For a renderer that has none, whatever its model.
    bool lacksPushConstants = false;

    /// Never OfFormat.
    Kind kindFor(const SourceDialect& dialect) const {
        return kind != Kind::OfFormat ? kind : dialect.keepsLayout ? Kind::Keep : Kind::Auto;
    }
    bool lowersPushConstants() const { return lacksPushConstants || kind == Kind::Sdl3 || kind == Kind::WebGpu; }
    /// The rule for just that stage, or with none for all stages. Null if there is no such rule.
    const BindingRule* find(std::optional<Stage> stage, Resource::Kind resource) const;
    /// Its name, or all its rules.
    std::string describe() const;
};

} // namespace shaderbake
