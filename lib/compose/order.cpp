#include "compose/order.h"

#include "base/codes.h"
#include "base/limits.h"
#include "base/strings.h"
#include "compose/codes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <ranges>

namespace shaderbake::compose {
namespace {

/// The first part in which two modules differ, or nothing.
std::string_view differenceBetween(const Module& a, const Module& b) {
    const auto code = [](const auto& entry) { return std::pair(entry.first, trim(entry.second.text())); };
    const auto define = [](const Definition& d) { return std::tie(d.name, d.text); };
    const auto injection = [](const Injection& i) {
        return std::tuple(std::string_view(i.key), trim(i.code.text()), i.order);
    };
    if (!std::ranges::equal(a.code, b.code, {}, code, code))
        return "code";
    if (!std::ranges::is_permutation(a.injections, b.injections, {}, injection, injection))
        return "injections";
    if (!std::ranges::is_permutation(a.defines, b.defines, {}, define, define))
        return "defines";
    return namesOf(a.dependencies) != namesOf(b.dependencies) ? "dependencies" : "";
}

class ModuleSorter {
public:
    ModuleSorter(std::span<const Module> library, Diagnostics& diagnostics) : diagnostics_(diagnostics) {
        for (const Module& module : library) {
            const Module& first = *entries_.try_emplace(module.name, Entry{&module}).first->second.module;
            if (const std::string_view part = &first == &module ? "" : differenceBetween(first, module); !part.empty())
                diagnostics
                    .report(codes::moduleConflict, module.where,
                            fmt::format("two modules are named '{}', and differ in their {}", module.name, part))
                    .withNote(first.where, "the other is here")
                    .withHelp("a name is a module's identity: rename one of them");
        }
    }

    std::vector<OrderedModule> run(std::span<const ModuleUse> wanted) {
        visit(wanted);
        assert(path_.empty());
        for (const ModuleUse& use : wanted) {
            if (Entry* entry = find(use); entry && use.isOptional)
                entry->switches.insert(presenceMacro(use.name));
            else if (entry)
                entry->isAlwaysThere = true;
        }
        // Reverse postorder visits a module before its dependencies, so its own depth is final by then.
        for (const Entry* user : std::views::reverse(finished_)) {
            for (Entry* entry : user->dependencies) {
                entry->depth = std::max(entry->depth, user->depth + 1);
                entry->isAlwaysThere |= user->isAlwaysThere;
                entry->switches.insert(user->switches.begin(), user->switches.end());
            }
        }
        std::ranges::stable_sort(named_, std::greater{}, &Entry::depth);
        std::vector<OrderedModule> ordered;
        ordered.reserve(named_.size());
        for (const Entry* entry : named_)
            ordered.push_back({entry->module, entry->isAlwaysThere ? std::set<std::string>{} : entry->switches});
        return ordered;
    }

private:
    struct Entry {
        const Module* module;
        enum class State { Unseen, Named, Open, Finished } state = State::Unseen;
        std::vector<Entry*> dependencies{};
        std::size_t depth = 0;
        bool isAlwaysThere = false;
        std::set<std::string> switches{};
    };

    Entry* find(const ModuleUse& use) {
        const auto found = entries_.find(use.name);
        return found == entries_.end() ? nullptr : &found->second;
    }

    void visit(std::span<const ModuleUse> uses) {
        for (const ModuleUse& use : uses) {
            if (Entry* entry = find(use); entry && entry->state == Entry::State::Unseen) {
                entry->state = Entry::State::Named;
                named_.push_back(entry);
            }
        }
        for (const ModuleUse& use : uses) {
            Entry* entry = find(use);
            if (!entry)
                continue;
            if (entry->state == Entry::State::Open)
                reportCycle(use);
            else if (path_.size() >= limits::nesting)
                diagnostics_.report(
                    shaderbake::codes::overLimit, use.where,
                    fmt::format("modules depend on each other deeper than the limit of {}", limits::nesting));
            else
                descend(*entry, use);
        }
    }

    void descend(Entry& entry, const ModuleUse& use) {
        assert(entry.state == Entry::State::Named || entry.state == Entry::State::Finished);
        if (!path_.empty())
            find(*path_.back())->dependencies.push_back(&entry);
        if (entry.state == Entry::State::Finished)
            return;
        entry.state = Entry::State::Open;
        path_.push_back(&use);
        visit(entry.module->dependencies);
        path_.pop_back();
        entry.state = Entry::State::Finished;
        finished_.push_back(&entry);
    }

    /// The cycle is listed from its alphabetically first name, so that it gives one diagnostic wherever it is entered.
    void reportCycle(const ModuleUse& closing) {
        std::vector<const ModuleUse*> links(std::ranges::find(path_, closing.name, &ModuleUse::name) + 1, path_.end());
        links.push_back(&closing);
        std::ranges::rotate(links, std::ranges::min_element(links, {}, &ModuleUse::name));
        std::string circle;
        for (const ModuleUse* link : links)
            circle += link->name + " -> ";
        Diagnostic& fault = diagnostics_.report(codes::moduleCycle, links[0]->where,
                                                fmt::format("dependency cycle: {}{}", circle, links[0]->name));
        for (std::size_t i = 1; i < links.size(); ++i)
            fault.withNote(links[i]->where, fmt::format("'{}' depends on '{}'", links[i - 1]->name, links[i]->name));
    }

    Diagnostics& diagnostics_;
    std::map<std::string_view, Entry> entries_;
    std::vector<Entry*> named_, finished_;
    std::vector<const ModuleUse*> path_;
};

} // namespace

std::string OrderedModule::opening() const {
    std::string line;
    for (const std::string& macro : switches)
        line += fmt::format("{} defined({})", line.empty() ? "#if" : " ||", macro);
    return line.empty() ? line : line + "\n";
}

std::vector<OrderedModule> orderModules(std::span<const ModuleUse> wanted, std::span<const Module> library,
                                        Diagnostics& diagnostics) {
    return ModuleSorter(library, diagnostics).run(wanted);
}

} // namespace shaderbake::compose
