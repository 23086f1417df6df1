// What FXC can tell about a function: which values are constant or uniform, and which loops it can unroll.
#pragma once

#include "compile/spirv_module.h"

#include <set>
#include <unordered_map>

namespace shaderbake::spirv {

/// What a value depends on. With none set it is a constant, at least once the loops around it are unrolled.
struct Sources {
    bool uniforms = false;
    /// Anything that differs between invocations.
    bool varyings = false;
    /// Something that was not followed, such as a parameter.
    bool unknown = false;
    /// The loops whose counters it is made from, by their headers' positions.
    std::set<std::size_t> loops{};

    bool isConstant() const { return !uniforms && !varyings && !unknown; }
    bool isUniform() const { return !varyings && !unknown; }
    Sources operator|(Sources other) const {
        other.loops.insert(loops.begin(), loops.end());
        return {uniforms || other.uniforms, varyings || other.varyings, unknown || other.unknown,
                std::move(other.loops)};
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

    /// The instructions of a construct, and those of the block that starts at a position.
    std::span<Instruction* const> codeOf(const Construct& construct) const;
    std::span<Instruction* const> blockAt(std::size_t label) const;

    Sources sourcesOf(Id value);
    /// As `use` sees it: FXC loses a counter's value after a `continue` that is decided at run time, and after a
    /// loop with such a `break`. There the counter is taken to vary.
    Sources sourcesAt(Id value, const Instruction& use);
    /// Whether a loop has a constant number of rounds, few enough that FXC unrolls it when it must.
    bool isUnrollable(const Construct& loop);
    /// Whether SPIRV-Cross writes a loop as `for (;;)`, with a `break` that is decided at run time. FXC cannot count
    /// the rounds of that. It comes about when the loop's test hands values to the code after the loop.
    bool hidesItsCount(const Construct& loop);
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
    std::ptrdiff_t countJumps(const Construct& from, Id label) const;
    bool mayEndEarly(const Construct& loop);
    bool mayContinueBefore(const Construct& loop, std::size_t position);
    Sources sourcesOfBranches(const Construct& construct);
    /// What the phis after a loop take from its header.
    std::vector<Id> exitValuesOf(const Construct& loop) const;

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
/// The value that a phi takes from a block, or 0.
Id incomingValue(const Instruction& phi, Id block);

} // namespace shaderbake::spirv
