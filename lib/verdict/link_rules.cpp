#include "verdict/link_rules.h"

#include "bake/codes.h"
#include "bake/link.h"
#include "base/strings.h"
#include "verdict/codes.h"
#include "verdict/sent_stage.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::verdict {
namespace {

using glsl::Variable;

/// A variable in its stage.
struct Declared {
    glsl::Stage stage;
    const Variable& variable;
};

Diagnostic& reportDifference(const Code& code, const Declared& later, const Declared& earlier, std::string_view is,
                             std::string_view was, Diagnostics& diagnostics) {
    return diagnostics
        .report(code, later.variable.where,
                fmt::format("'{}' is {} in the {} stage, but {} in the {} stage", later.variable.name, is,
                            nameOf(later.stage), was, nameOf(earlier.stage)))
        .withNote(earlier.variable.where, "the other declaration is here");
}

/// A linker lengthens an implicitly sized array to the size that it has in the other stage.
Variable lengthenedFor(Variable variable, const Variable& other) {
    if (variable.isImplicitlySized && other.type.isArray())
        variable.type.dimensions[0] = std::max(variable.type.dimensions[0], other.type.dimensions[0]);
    return variable;
}

bool isPlainValue(const Variable& variable) {
    return variable.type.value() && !variable.type.isArray();
}

/// Both are matrices, or both are vectors or scalars.
bool haveSameRank(const Variable& a, const Variable& b) {
    const auto isMatrix = [](const Variable& v) { return v.type.value().value_or(glsl::ValueType{}).isMatrix(); };
    return isPlainValue(a) && isPlainValue(b) && isMatrix(a) == isMatrix(b);
}

std::string_view nameOf(glsl::Interpolation::Mode mode) {
    using enum glsl::Interpolation::Mode;
    return mode == Flat ? "flat" : mode == NoPerspective ? "noperspective" : "smooth";
}

class Linker {
public:
    Linker(std::span<const CompiledStage> stages, const EngineBuild& build, Diagnostics& diagnostics)
        : stages_(stages), build_(build), diagnostics_(diagnostics),
          version_(std::ranges::max(stages, {}, [](const CompiledStage& s) { return s.version.number; }).version) {}

    void run() {
        for (std::size_t later = 1; later < stages_.size(); ++later) {
            for (std::size_t earlier = 0; earlier < later; ++earlier) {
                if (!stages_[earlier].variables || !stages_[later].variables)
                    continue;
                compareUniforms(stages_[earlier], stages_[later]);
                if (earlier + 1 == later)
                    connect(stages_[earlier], stages_[later]);
            }
        }
    }

private:
    void connect(const CompiledStage& from, const CompiledStage& to) {
        for (const Variable& input : *to.variables) {
            if (input.kind != Variable::Kind::Input)
                continue;
            if (const Variable* output = findFeeder(input, *from.variables))
                compareVaryings({from.stage, *output}, {to.stage, input});
            else if (input.reached)
                reportUnfed({to.stage, input}, from);
        }
    }

    void reportUnfed(const Declared& input, const CompiledStage& from) {
        std::vector<std::string> names;
        for (const Variable& candidate : *from.variables)
            if (candidate.kind == Variable::Kind::Output)
                names.push_back(candidate.name);
        const bool isPatched = build_.patchesVaryings && isPlainValue(input.variable);
        const std::string near = didYouMean(input.variable.name, names);
        diagnostics_
            .report(isPatched ? codes::patchedVarying : shaderbake::codes::unfedVarying, input.variable.where,
                    fmt::format("the {} stage reads '{}', which the {} stage does not declare", nameOf(input.stage),
                                input.variable.name, nameOf(from.stage)))
            .withHelp(isPatched && near.empty() ? "the engine adds it, with the value 0" : near);
    }

    /// Drivers compare every varying that both stages declare, used or not.
    void compareVaryings(const Declared& output, const Declared& input) {
        const Variable &written = output.variable, &read = input.variable;
        const Code& mismatch = shaderbake::codes::stageMismatch;
        if (!canFeed(lengthenedFor(written, read), lengthenedFor(read, written))) {
            const bool isPatched = build_.patchesVaryings && haveSameRank(written, read);
            if (!isPatched || read.reached)
                reportDifference(isPatched ? codes::patchedVarying : mismatch, input, output, read.type.spell(),
                                 written.type.spell(), diagnostics_)
                    .withHelp(isPatched ? "the engine converts it" : "");
        } else if (written.interpolation.mode != read.interpolation.mode && !version_.atLeast(440, 310)) {
            reportDifference(mismatch, input, output, nameOf(read.interpolation.mode),
                             nameOf(written.interpolation.mode), diagnostics_)
                .withHelp(fmt::format("in {}, both ends need the same qualifier", spellLanguage(version_)));
        } else if (written.isInvariant != read.isInvariant && !version_.atLeast(420, 300)) {
            const auto spell = [](const Variable& v) { return v.isInvariant ? "invariant" : "not invariant"; };
            reportDifference(mismatch, input, output, spell(read), spell(written), diagnostics_);
        } else if (read.reached && !written.reached) {
            // GLSL 1.10 and 1.20 make it a link error. Later versions leave the value undefined.
            diagnostics_
                .add({&shaderbake::codes::unwrittenVarying,
                      version_.atLeast(130, 100) ? Severity::Warning : Severity::Error, Location::of(read.where),
                      fmt::format("the {} stage reads '{}', which the {} stage never writes", nameOf(input.stage),
                                  read.name, nameOf(output.stage))})
                .withNote(written.where, "it is declared here");
        }
    }

    void compareUniforms(const CompiledStage& earlier, const CompiledStage& later) {
        std::map<std::string_view, const Variable*> known;
        for (const Variable& variable : *earlier.variables)
            if (isDeclaredUniform(variable))
                known.emplace(variable.name, &variable);
        for (const Variable& variable : *later.variables)
            if (const auto other = known.find(variable.name); other != known.end() && isDeclaredUniform(variable))
                compareUniform({earlier.stage, *other->second}, {later.stage, variable});
    }

    /// An engine that supplies a uniform does so only in the stages that name it.
    static bool isDeclaredUniform(const Variable& variable) {
        return variable.isUniform() && (variable.mentioned || isIdentifier(variable.where.text()));
    }

    void compareUniform(const Declared& earlier, const Declared& later) {
        const Variable &a = earlier.variable, &b = later.variable;
        const Code& mismatch = shaderbake::codes::stageMismatch;
        // GLSL ES 1.00 minds the precision only of a uniform that both stages use.
        const bool mindsPrecision = version_.es && (version_.number >= 300 || (a.reached && b.reached));
        if (!haveSameStructure(lengthenedFor(a, b).type, lengthenedFor(b, a).type))
            reportDifference(mismatch, later, earlier, b.type.spell(), a.type.spell(), diagnostics_);
        else if (mindsPrecision && a.precision != b.precision)
            reportDifference(mismatch, later, earlier, nameOf(b.precision), nameOf(a.precision), diagnostics_)
                .withHelp("in GLSL ES a uniform has one precision; write it on both declarations");
    }

    std::span<const CompiledStage> stages_;
    const EngineBuild& build_;
    Diagnostics& diagnostics_;
    glsl::Version version_;
};

} // namespace

void checkLinking(std::span<const CompiledStage> stages, const EngineBuild& build, Diagnostics& diagnostics) {
    if (!stages.empty())
        Linker(stages, build, diagnostics).run();
}

} // namespace shaderbake::verdict
