#include "permute/pairs.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// Up to `most` values that somebody gave: the base, the ends of the list, and some evenly between.
std::vector<Logic::Value> sampleValues(const Axis& axis, Logic::Value base, std::size_t most) {
    std::vector<Logic::Value> others;
    for (Logic::Value value = 0; value < axis.values.size() && !axis.pinned; ++value)
        if (value != base && !axis.values[value].isGuess)
            others.push_back(value);
    std::vector<Logic::Value> sample{base};
    const std::size_t count = std::min(others.size(), most - 1);
    for (std::size_t i = 0; i < count; ++i)
        sample.push_back(others[count == 1 ? 0 : i * (others.size() - 1) / (count - 1)]);
    return sample;
}

/// The usual greedy construction: each open axis takes the value that completes the most missing pairs.
class PairCoverer {
public:
    PairCoverer(Formula allowed, Space& space) : allowed_(allowed), space_(space), axes_(space.program().axes) {
        for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
            itemOf_.emplace_back(axes_[axis].values.size(), noItem);
            for (const Logic::Value value : sampleValues(axes_[axis], space.base()[axis], 3)) {
                itemOf_[axis][value] = items_.size();
                items_.push_back({axis, value});
            }
        }
        met_.resize(items_.size() * items_.size());
    }

    void run(std::vector<Setting>& rows) {
        for (std::size_t axis = 0; axis < axes_.size(); ++axis)
            for (const Logic::Value value : sampleValues(axes_[axis], space_.base()[axis], 8))
                if (itemOf_[axis][value] == noItem)
                    placeSingly({axis, value}, rows);
        for (Setting& row : rows)
            complete(row);
        for (std::size_t a = 0; a < items_.size(); ++a) {
            for (std::size_t b = a; b < items_.size(); ++b) {
                if (met_[a * items_.size() + b])
                    continue;
                if (Setting row(axes_.size(), Logic::open); tryDecide(row, items_[a]) && tryDecide(row, items_[b]))
                    complete(rows.emplace_back(std::move(row)));
            }
        }
    }

private:
    static constexpr std::size_t noItem = SIZE_MAX;

    bool tryDecide(Setting& row, Logic::Choice choice) const {
        if (row[choice.variable] != Logic::open)
            return row[choice.variable] == choice.value;
        row[choice.variable] = choice.value;
        if (allowed_ == Formula::Always || space_.logic().satisfy(allowed_, row, space_.base()))
            return true;
        row[choice.variable] = Logic::open;
        return false;
    }

    void placeSingly(Logic::Choice choice, std::vector<Setting>& rows) const {
        if (std::ranges::any_of(rows, [&](const Setting& row) { return row[choice.variable] == choice.value; }) ||
            std::ranges::any_of(rows, [&](Setting& row) { return tryDecide(row, choice); }))
            return;
        if (Setting row(axes_.size(), Logic::open); tryDecide(row, choice))
            rows.push_back(std::move(row));
    }

    void complete(Setting& row) {
        std::vector<std::size_t> present;
        const auto notePresent = [&](std::size_t axis) {
            if (row[axis] != Logic::open && itemOf_[axis][row[axis]] != noItem)
                present.push_back(itemOf_[axis][row[axis]]);
        };
        for (std::size_t axis = 0; axis < row.size(); ++axis)
            notePresent(axis);
        for (std::size_t axis = 0; axis < row.size(); ++axis) {
            if (row[axis] != Logic::open)
                continue;
            std::vector<std::pair<std::ptrdiff_t, Logic::Value>> byGain;
            for (std::size_t value = 0; value < itemOf_[axis].size(); ++value) {
                const std::size_t item = itemOf_[axis][value];
                const auto isNew = [&](std::size_t other) { return !met_[item * items_.size() + other]; };
                byGain.emplace_back(item == noItem ? 1 : -std::ranges::count_if(present, isNew),
                                    static_cast<Logic::Value>(value));
            }
            std::ranges::sort(byGain);
            for (const auto& candidate : byGain)
                if (tryDecide(row, {axis, candidate.second}))
                    break;
            notePresent(axis);
        }
        for (const std::size_t a : present)
            for (const std::size_t b : present)
                met_[a * items_.size() + b] = true;
    }

    Formula allowed_;
    Space& space_;
    const std::vector<Axis>& axes_;
    std::vector<Logic::Choice> items_;
    std::vector<std::vector<std::size_t>> itemOf_;
    std::vector<bool> met_;
};

} // namespace

void coverPairs(std::vector<Setting>& rows, Formula allowed, Space& space) {
    PairCoverer(allowed, space).run(rows);
}

} // namespace shaderbake
