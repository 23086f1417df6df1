#include "formats/iris/pipeline_checks.h"

#include "base/strings.h"
#include "formats/iris/codes.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::iris {
namespace {

std::string describeChoices(const Preset& choices) {
    if (!choices.name.empty())
        return "profile " + choices.name;
    std::vector<std::string> words;
    for (const auto& [name, value] : choices.values)
        words.push_back(value.empty() ? "!" + name : value == "true" ? name : fmt::format("{}={}", name, value));
    return words.empty() ? "the default setting" : join(words, ", ");
}

const Touch* findTouch(Review& review, const Preset& choices, const std::string& resource, bool Access::*how) {
    const Review::Findings* findings = review.under(choices);
    for (const Touch& touch : findings ? std::span(findings->touches) : std::span<const Touch>())
        if (touch.resource == resource && touch.access.*how)
            return &touch;
    return nullptr;
}

/// The programs that were seen to use a resource in any setting.
struct Users {
    Dimension readers, writers;
    /// A setting in which it is read.
    std::optional<Preset> whenRead;
};

std::map<std::string, Users> findUsers(const Dimension& dimension) {
    std::map<std::string, Users> all;
    const auto add = [](Dimension& users, Review* user) {
        if (users.empty() || users.back() != user)
            users.push_back(user);
    };
    for (Review* review : dimension) {
        for (const auto& [setting, findings] : review->seen()) {
            for (const Touch& touch : findings.touches) {
                Users& users = all[touch.resource];
                if (touch.access.writes)
                    add(users.writers, review);
                if (!touch.access.reads || !touch.needsWriter)
                    continue;
                add(users.readers, review);
                if (Preset choices = choicesOf(review->program(), setting);
                    !users.whenRead || choices.values.size() < users.whenRead->values.size())
                    users.whenRead = std::move(choices);
            }
        }
    }
    return all;
}

bool reportIfUnwritten(const std::string& resource, const Users& users, const Dimension& dimension,
                       const Preset& choices, Diagnostics& diagnostics) {
    const auto writes = [&](Review* review) { return findTouch(*review, choices, resource, &Access::writes); };
    if (std::ranges::any_of(users.writers, writes))
        return false;
    for (Review* reader : users.readers) {
        const Touch* read = findTouch(*reader, choices, resource, &Access::reads);
        if (!read || !read->needsWriter)
            continue;
        // Last, as it costs the most: a program may write it in this setting and in none that was seen.
        if (std::ranges::any_of(dimension, writes))
            return false;
        Diagnostic& fault = diagnostics.report(codes::unwritten, read->where,
                                               fmt::format("{} is read, but nothing writes it", read->label));
        fault.program = reader->program().name();
        fault.setting = describeChoices(choices);
        if (!users.writers.empty())
            fault.withHelp(fmt::format("{} writes it in other settings", users.writers[0]->program().name()));
        return true;
    }
    return false;
}

bool conflict(const Touch& a, const Touch& b) {
    const bool areOtherMembers = a.label == b.label && a.member != b.member;
    return a.resource == b.resource && !areOtherMembers && a.access.any() && b.access.any() &&
           (a.access.writes || b.access.writes) && !(a.access.isAtomic && b.access.isAtomic);
}

void checkPair(Review& first, Review& second, const Properties& properties, Diagnostics& diagnostics) {
    std::vector<Preset> tried = properties.cover();
    for (const Review* review : {&first, &second})
        for (const auto& [setting, findings] : review->seen())
            tried.push_back(choicesOf(review->program(), setting));
    std::ranges::stable_sort(tried, {}, [](const Preset& choices) { return choices.values.size(); });
    for (const Preset& choices : tried) {
        Diagnostics ignored;
        const bool overlap =
            Resources::read(properties.under(choices), ignored).valueOf("allowConcurrentCompute") == "true";
        const Review::Findings* earlier = overlap ? first.under(choices) : nullptr;
        const Review::Findings* later = earlier ? second.under(choices) : nullptr;
        for (const Touch& touch : later ? std::span(later->touches) : std::span<const Touch>()) {
            const auto other =
                std::ranges::find_if(earlier->touches, [&](const Touch& t) { return conflict(t, touch); });
            if (other == earlier->touches.end())
                continue;
            const auto verb = [](const Touch& use) { return use.access.writes ? "writes" : "reads"; };
            Diagnostic& fault =
                diagnostics
                    .report(codes::race, touch.where,
                            fmt::format("{}.csh {} {}{}{}, and races with {}.csh, which {} it",
                                        second.entry().name.stem(), verb(touch), touch.label,
                                        touch.member.empty() ? "" : ".", touch.member, first.entry().name.stem(),
                                        verb(*other)))
                    .withNote(other->where, "the other program declares it here")
                    .withHelp("with allowConcurrentCompute, no barrier parts the programs of one pass; move one to "
                              "the next pass");
            fault.program = second.program().name();
            fault.setting = describeChoices(choices);
        }
    }
}

} // namespace

void checkUnwrittenReads(const Dimension& dimension, std::span<const Preset> profiles, Diagnostics& diagnostics) {
    for (const auto& [resource, users] : findUsers(dimension)) {
        if (!users.whenRead)
            continue;
        std::vector<Preset> tried{Preset{}};
        for (Review* writer : users.writers)
            if (auto choices = writer->switchedOff())
                tried.push_back(std::move(*choices));
        tried.insert(tried.end(), profiles.begin(), profiles.end());
        tried.push_back(*users.whenRead);
        for (const Preset& choices : tried)
            if (reportIfUnwritten(resource, users, dimension, choices, diagnostics))
                break;
    }
}

void checkRaces(const Dimension& dimension, const Properties& properties, Diagnostics& diagnostics) {
    for (auto first = dimension.begin(); first != dimension.end(); ++first)
        for (auto second = first + 1; second != dimension.end(); ++second)
            if (const EntryName &a = (*first)->entry().name, &b = (*second)->entry().name;
                !a.isDraw && !b.isDraw && a.pass == b.pass)
                checkPair(**first, **second, properties, diagnostics);
}

} // namespace shaderbake::iris
