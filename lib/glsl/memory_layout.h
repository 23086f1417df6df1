// How many bytes a type takes in a block or in shared memory.
#pragma once

#include "glsl/data_type.h"

namespace shaderbake::glsl {

/// Tight is with no padding at all, the least that any compiler can do with shared memory.
enum class Packing { Std140, Std430, Tight };

/// Up to the end of the block's last member. An array whose size is open counts as empty.
std::uint64_t bytesOfBlock(const DataType& block, Packing packing);

std::uint64_t bytesOf(const DataType& type, Packing packing);

} // namespace shaderbake::glsl
