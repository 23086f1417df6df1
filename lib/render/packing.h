// Values laid out as reflection says. No Vulkan here.
#pragma once

#include "render/draw.h"

#include <span>

namespace shaderbake::render {

using Words = std::vector<std::uint32_t>;

/// The 32 bits of `value` as that scalar. Integers are truncated, and wrap.
std::uint32_t toWord(double value, glsl::Scalar scalar);
double fromWord(std::uint32_t word, glsl::Scalar scalar);

/// Throws DrawError unless `type` is a scalar, vector or matrix of 32-bit numbers.
glsl::ValueType valueTypeOf(const std::string& type, const std::string& variable);

/// The numbers of a GLSL initialiser made of literals and constructors alone; otherwise none.
std::vector<double> numbersIn(std::string_view initialiser);

void writeUniform(const Uniform& uniform, const UniformValues& values, Words& block);

/// Interleaved, with four words for each location.
struct Vertices {
    struct Slot {
        std::uint32_t location;
        glsl::Scalar scalar;
    };
    std::vector<Slot> slots{};
    Words words{};
};

Vertices packVertices(const Mesh& mesh, std::span<const StageVariable> inputs);

} // namespace shaderbake::render
