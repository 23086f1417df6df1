// What FXC can tell about a function: which values are constant or uniform, and which loops it can unroll.
#pragma once

#include "compile/spirv_module.h"

#include <unordered_map>

namespace shaderbake::spirv {

/// What a value depends on. With none set it is a constant, at least once the loops around it are unrolled.
struct Sources {
    bool uniforms = false;
    /// Anything that differs between invocations.
    bool varyings = false;
    /// Something that was not followed, such as a parameter.
    bool unknown = false;

    bool isConstant() const { return !uniforms && !varyings && !unknown; }
    bool isUniform() const { return !varyings && !unknown; }
    Sources operator|(Sources other) const {
        return {uniforms || other.uniforms, varyings || other.varyings, unknown || other.unknown};
    }
};

/// A selection or a loop, as the positions from its header's label up to its merge block's.
struct Construct {
    std::size_t begin, end;
    /// The OpLoopMerge or OpSelectionMerge.
    Instruction* merge;

    bool isLoop() const { return merge->op == spv::OpLoopMerge; }
    bool contains(std::size_t position) const { return position >= begin && position < end; }
};

/// It takes the blocks of a construct to lie between its header and its merge block, as glslang and the optimiser
/// lay them out. It describes the function as it was when this was made.
class ControlFlow {
public:
    ControlFlow(const Module& module, Instructions& function);

    /// The function's instructions. An index into them is a position.
    const std::vector<Instruction*>& code() const { return code_; }
    /// Outer ones come before those in them.
    const std::vector<Construct>& constructs() const { return constructs_; }

    Sources sourcesOf(Id value);
    /// Whether a loop has a constant number of rounds, few enough that FXC unrolls it when it must.
    bool isUnrollable(const Construct& loop);
    /// Whether all invocations that enter the function are sure to run the loop in step.
    bool isUniform(const Construct& loop);

private:
    /// A loop's test, in the form `counter < bound`, with `counter += step` from `start`.
    struct Counter {
        /// An OpPhi, or a variable.
        Id id;
        Id start, step, bound;
    };

    std::optional<Counter> counterOf(const Construct& loop) const;
    std::optional<Counter> asCounter(Id value, Id bound) const;
    Sources traceSources(const Instruction& made);
    Sources sourcesOfLoad(Id pointer);
    std::optional<Sources> sourcesOfCounter(Id id);
    std::optional<double> numberOf(Id value) const;
    bool hasVaryingBranch(std::size_t begin, std::size_t end);

    const Module& module_;
    std::vector<Instruction*> code_;
    std::vector<Construct> constructs_;
    /// What is stored in each variable of the function. 0 stands for a store to a part, or through a call.
    std::unordered_map<Id, std::vector<Id>> stores_;
    std::unordered_map<Id, Sources> sources_;
    /// By Counter::id, the index of its loop.
    std::unordered_map<Id, std::size_t> loopsByCounter_;
    std::size_t depth_ = 0;
};

/// The labels that a block's last instruction can branch to.
std::vector<Id> successorsOf(const Instruction& terminator);

} // namespace shaderbake::spirv
