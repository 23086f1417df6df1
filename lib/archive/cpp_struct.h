// A block's layout as a C++ struct.
#pragma once

#include "program/reflection.h"

#include <set>

namespace shaderbake {

bool isReservedInCpp(std::string_view name);

/// Legal and distinct names in one C++ scope.
class CppScope {
public:
    std::string claim(std::string_view wanted);

private:
    std::set<std::string> taken_;
};

struct BlockLayout {
    std::string name{};
    /// A struct is followed by its own members.
    std::vector<BlockMember> members{};
    /// It is a uniform block, whose size is a multiple of 16.
    bool isStd140 = true;
    std::uint32_t size = 0;
    /// The components of members that have a default, by name.
    std::map<std::string, std::vector<std::string>> defaults{};
};

/// The bytes of a scalar, vector or matrix, or of an array of them, with the padding that its strides give it.
std::uint32_t paddedSizeOf(const BlockMember& member);

/// The struct, the assertions of its offsets, and a constant with its defaults if it has any. Its names are claimed.
std::string toCppStruct(const BlockLayout& block, CppScope& scope);

/// A struct of the constants with their defaults, and their entries as Vulkan's VkSpecializationMapEntry has them.
std::string toCppStruct(std::span<const SpecializationConstant> constants, CppScope& scope);

} // namespace shaderbake
