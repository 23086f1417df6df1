// Rewrites of SPIR-V that keep its meaning, for what SPIRV-Cross or a target's compiler cannot take.
// Each leaves alone a module that does not need it, so that shaders which were sound keep their bytes.
#pragma once

#include "compile/spirv_module.h"

namespace shaderbake::spirv {

// vulkan_features.cpp

/// Makes push constants a uniform block at their slot's binding, and the module one whose entry point lists only inputs
/// and outputs, as before SPIR-V 1.4. The other rewrites count on both.
void prepareForTranslation(Module& module, const CompileJob& job);

/// debugPrintfEXT does nothing without Vulkan's validation layer. prepareForTranslation does this too.
void removeDebugPrints(Module& module);

/// Adds and drops a fragment stage's unread inputs.
void matchPreviousStage(Module& module, std::span<const VaryingFix> fixes);

// lower_operations.cpp

/// textureGatherOffsets, as four gathers.
void lowerGatherOffsets(Module& module);
/// asinh, acosh and atanh, and the integer operations with a carry or a high word, as plain arithmetic.
void lowerMissingArithmetic(Module& module);

// split_interface.cpp

/// Replaces the inputs and outputs that `isAwkward` picks by one for each location, copied in and out by main.
/// Returns the inputs that it replaced, which are ordinary variables now.
std::vector<Id> splitInterface(Module& module, const std::function<bool(Id variable)>& isAwkward);

// invariant_matrices.cpp

/// An invariant output is `precise` in HLSL, and DXC crashes on a precise matrix. Such an output loses the mark, and
/// its columns pass through precise vectors when main ends.
void lowerInvariantMatrices(Module& module);

// split_loads.cpp

/// FXC sees through a copy of several inputs, and miscompiles a subscript into it. So loads from anything with the
/// type of these variables, or of a part of one, select among all the elements instead.
void lowerDynamicLoads(Module& module, std::span<const Id> variables);
/// In MSL the elements of an array in a block are widened to their stride, and so must be loaded one by one.
void splitPaddedLoads(Module& module);
/// In MSL an array in a block is a plain one, and any other is a struct. SPIRV-Cross converts the one to the other only
/// in a store, so an array that is used as a value in another way is put together from its elements.
void rebuildBlockArrays(Module& module);

// repack_structs.cpp

enum class Repacking { WhereMisplaced, All };

/// HLSL packs a struct in a constant buffer more tightly than std140, and has no packoffset inside one.
/// Such a member becomes an array of uint4 that is decoded where it is read.
void repackStructs(Module& module, Repacking repacking);

/// The same for one member of the block that `variable` holds. It must start a row, and have std140's strides.
void repackMember(Module& module, Id variable, Id block, std::uint32_t member);
/// The same for the whole of each uniform block that is tighter than std140, as push constants may be.
void repackTightBlocks(Module& module);
/// Declares `uint4[rows]`, ahead of the block that is to hold it.
Id declareRows(Module& module, Id block, std::uint32_t rows);

// wgsl_layout.cpp

/// Pads and repacks blocks until WGSL's rules give their offsets. Returns the variables for which that cannot be done.
std::vector<Id> layOutForWgsl(Module& module);

// split_samplers.cpp

/// Replaces each combined sampler by a texture and a sampler. The sampler gets slots of its own, which are added.
void splitSamplers(Module& module, std::vector<ResourceSlots>& slots);

// unset_variables.cpp

/// The variables that may be read before they are written.
std::vector<Id> findUnsetVariables(const Module& module);
/// Starts them at zero: OpenGL's drivers take them, but FXC and DXC do not. Where the optimiser has turned variables
/// into values, `unoptimized` tells whether the author or the optimiser left a part undefined.
void zeroUnsetVariables(Module& module, const SpirvWords& unoptimized);

// fxc_loops.cpp

/// FXC must unroll a loop whose counter chooses a texture, or a component to store to. Gives each such loop a form
/// that SPIRV-Cross writes with its test in the header, where FXC looks for it.
void exposeLoopCounts(Module& module);
/// Marks [loop] on each loop that FXC would try, and fail, to unroll for the sake of the derivatives in it.
void keepLoopsWithDerivatives(Module& module);

// fxc_rewrites.cpp

/// FXC cannot store to a component or column that is chosen at run time. Selects among all of them instead.
void lowerDynamicStores(Module& module);
/// FXC wants a return at the end of every path, even after a discard.
void completeReturns(Module& module);
/// FXC refuses a constant subscript that is out of bounds. Its result is undefined, so the nearest element will do.
void clampConstantSubscripts(Module& module);

} // namespace shaderbake::spirv
