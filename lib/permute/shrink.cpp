#include "permute/shrink.h"

#include <algorithm>

namespace shaderbake {

Shrinker::Shrinker(Space& space, Setting failing, std::span<const std::size_t> relevant)
    : space_(&space), failing_(std::move(failing)) {
    std::vector<std::size_t> suspects, bystanders;
    for (std::size_t axis = 0; axis < failing_.size(); ++axis)
        if (failing_[axis] != space.base()[axis])
            (std::ranges::count(relevant, axis) > 0 ? suspects : bystanders).push_back(axis);
    for (const auto& group : {suspects, bystanders})
        if (!group.empty())
            groups_.push_back(group);
}

std::optional<Setting> Shrinker::propose() {
    while (!groups_.empty() || triesAgain_) {
        // Putting one axis back can free another that was needed before.
        if (groups_.empty()) {
            triesAgain_ = false;
            for (std::size_t axis = 0; axis < failing_.size(); ++axis)
                if (failing_[axis] != space_->base()[axis])
                    groups_.push_back({axis});
            continue;
        }
        proposed_ = failing_;
        for (const std::size_t axis : groups_.back())
            proposed_[axis] = space_->base()[axis];
        if (space_->logic().holds(space_->allowed(), proposed_))
            return proposed_;

        // Axes that a rule ties together go back together.
        Logic& logic = space_->logic();
        Formula narrower = space_->allowed();
        for (std::size_t axis = 0; axis < proposed_.size(); ++axis)
            narrower = logic.both(narrower,
                                  logic.either(logic.is(axis, proposed_[axis]), logic.is(axis, space_->base()[axis])));
        if (const auto choices = logic.satisfy(narrower, Setting(proposed_.size(), Logic::open), proposed_)) {
            for (const auto& [axis, value] : *choices)
                proposed_[axis] = value;
            return proposed_;
        }
        learn(false);
    }
    return std::nullopt;
}

void Shrinker::learn(bool failed) {
    const std::vector<std::size_t> group = std::move(groups_.back());
    groups_.pop_back();
    if (failed) {
        triesAgain_ = triesAgain_ || proposed_ != failing_;
        failing_ = proposed_;
    } else if (group.size() > 1) {
        const auto middle = group.begin() + std::ssize(group) / 2;
        groups_.emplace_back(middle, group.end());
        groups_.emplace_back(group.begin(), middle);
    }
}

} // namespace shaderbake
