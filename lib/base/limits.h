// Input past these is refused. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

namespace shaderbake::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

inline constexpr std::size_t fileBytes = 16 * mebibyte;
inline constexpr std::size_t binaryFileBytes = 256 * mebibyte;
/// One stage after imports and loops.
inline constexpr std::size_t expandedBytes = 32 * mebibyte;
/// One stage after macro expansion.
inline constexpr std::size_t expandedTokens = 4'000'000;
/// The expression of one #if, which is expanded again for each value of the macros in it.
inline constexpr std::size_t conditionTokens = 50'000;
/// Blocks, JSON values, parentheses, conditionals and macro calls.
inline constexpr std::size_t nesting = 200;
inline constexpr std::size_t importDepth = 64;
inline constexpr std::size_t loopRounds = 4096;
inline constexpr std::size_t nodes = 20'000;
inline constexpr std::size_t arrayLength = 65'536;
/// Elements of an array of resources in Vulkan's GLSL, where bindless renderers have large ones.
inline constexpr std::size_t descriptors = 16'777'216;
inline constexpr std::size_t axes = 2'000;
/// On one multi_compile or shader_feature line.
inline constexpr std::size_t keywords = 64;
inline constexpr std::size_t permutations = 1'000'000;
/// Decision-diagram nodes spent on one program's conditions.
inline constexpr std::size_t logicNodes = 2'000'000;
/// The share of them for one #if.
inline constexpr std::size_t branchLogicNodes = 100'000;
inline constexpr std::size_t archiveEntries = 200'000;
inline constexpr std::size_t archiveBytes = 4096 * mebibyte;

} // namespace shaderbake::limits
