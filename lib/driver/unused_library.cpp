#include "driver/unused_library.h"

#include "glsl/codes.h"
#include "glsl/token.h"
#include "project/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::driver {
namespace {

/// Every way to feed a handful of optional inputs is tried, and past that a cover.
constexpr std::size_t wrapperBudget = 32;

/// The errors of each, by the wrapper's name.
std::map<std::string, std::vector<Diagnostic>> compileWrappers(std::span<const Program> wrappers, BakeOptions options) {
    // Which targets a node suits is for the materials that use it.
    options.targets = {Target::Spirv};
    options.compile.optimization = Optimization::None;
    Diagnostics found, aboutSelection;
    std::vector<Selection> selections;
    for (const Program& wrapper : wrappers)
        if (Selection selection =
                selectPermutations(wrapper, {PermutationMode::ForCheck, wrapperBudget}, aboutSelection);
            !selection.settings.empty())
            selections.push_back(std::move(selection));
    Cache cache = Cache::forgetful();
    bake(selections, options, cache, found);

    std::map<std::string, std::vector<Diagnostic>> errors;
    for (const Diagnostic& fault : found.all()) {
        if (fault.severity != Severity::Error)
            continue;
        errors[fault.program].push_back(fault);
        for (const std::string& program : fault.alsoIn)
            errors[program].push_back(fault);
    }
    return errors;
}

/// What the errors may be for want of, if a real program could supply it. Others may only follow from that one.
std::optional<std::string> findExcuse(const LibraryItem& item, std::span<const Diagnostic> errors) {
    for (const Diagnostic& error : errors) {
        if (error.code == &glsl::codes::errorDirective)
            return "it stops at an #error unless a material sets it up";
        for (const glsl::Token& token : glsl::tokenize(error.location.excerpt))
            if (item.suppliedNames.contains(std::string(token.text)))
                return fmt::format("it uses '{}', which a material or another node may supply", token.text);
    }
    return std::nullopt;
}

/// Returns false if it cannot be judged alone.
bool reportItem(const LibraryItem& item, std::vector<Diagnostic> errors, Diagnostics& diagnostics) {
    const std::string& name = item.outline.technique;
    if (const auto excuse = findExcuse(item, errors)) {
        diagnostics.report(codes::uncheckedDefinition, item.outline.where,
                           fmt::format("'{}' is not checked: no material uses it, and {}", name, *excuse));
        return false;
    }
    for (Diagnostic& error : errors) {
        // The wrapper's name and parameters are ours, and would mean nothing to the author.
        error.setting = error.program = error.reproduce = "";
        error.alsoIn.clear();
        diagnostics.add(std::move(error))
            .withNote(item.outline.where, fmt::format("no material uses '{}', so it was compiled alone", name));
    }
    return true;
}

} // namespace

std::size_t checkUnusedLibrary(Session& session) {
    std::vector<const LibraryItem*> open = session.workspace.unusedLibrary();
    std::map<const LibraryItem*, std::vector<Diagnostic>> firstErrors;
    std::size_t judged = 0;
    // An item's next wrapper is tried only if those before it have failed.
    for (std::size_t turn = 0; !open.empty(); ++turn) {
        std::vector<Program> wrappers;
        for (const LibraryItem* item : open) {
            wrappers.push_back(item->wrappers[turn]);
            // Two packs may have items of one name.
            wrappers.back().signature = std::to_string(wrappers.size());
        }
        auto errors = compileWrappers(wrappers, session.settings.bake);
        std::vector<const LibraryItem*> failing;
        for (std::size_t i = 0; i < open.size(); ++i) {
            const std::vector<Diagnostic>& own = errors[wrappers[i].name()];
            const std::vector<Diagnostic>& first = firstErrors.try_emplace(open[i], own).first->second;
            if (!own.empty() && turn + 1 < open[i]->wrappers.size())
                failing.push_back(open[i]);
            else if (own.empty() || reportItem(*open[i], first, session.diagnostics))
                ++judged;
        }
        open = std::move(failing);
    }
    return judged;
}

} // namespace shaderbake::driver
