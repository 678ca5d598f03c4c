#include "engine/experiments/sweeps.h"

namespace hm {
namespace {

constexpr int mostPoints = 1000000;
constexpr std::string_view optionWord = "option ";

Axis::Kind kindOf(const Axis& axis, const Model& model, const Experiment& experiment) {
    try {
        Factor::named(model, axis.name);
        return Axis::Kind::OfModel;
    } catch (const InputError&) {
        if (axis.name == "review" || axis.name == "review period") return Axis::Kind::Review;
        const OptionKey key(axis.optionKey());
        const auto takes = [&](const PolicyInfo& info) {
            const OptionInfo* option = findByName(info.options, key.name);
            return option && option->takesNumber() && (key.policy.empty() || key.policy == info.name);
        };
        if (std::ranges::any_of(experiment.policies, takes, &PolicyChoice::info)) return Axis::Kind::Option;
        if (const auto owner = std::ranges::find_if(policies(), takes); owner != policies().end())
            throw InputError(format("{} is an option of {}, which is not being run", key.name, owner->name));
        throw;
    }
}

} // namespace

Rational Axis::valueAt(int point) const {
    const int gaps = std::max(1, points - 1);
    if (!logarithmic || point == 1 || point == points)
        return stretch.from + (stretch.to - stretch.from) * (point - 1) / gaps;
    const double ratio = std::pow(toDouble(stretch.to / stretch.from), 1.0 * (point - 1) / gaps);
    return roundToDigits(stretch.from * Rational(ratio), 4);
}

std::string Axis::optionKey() const {
    return name.starts_with(optionWord) ? name.substr(optionWord.size()) : name;
}

std::string Axis::label(const Model& model) const {
    if (kind == Kind::OfModel) return Factor::named(model, name).label(model);
    return kind == Kind::Review ? "review period" : optionKey();
}

int Sweep::points() const {
    int all = 1;
    for (const Axis& axis : axes) all *= axis.points;
    return all;
}

Vector Sweep::valuesAt(int point) const {
    Vector values(axes.size());
    for (int k = count(axes) - 1, rest = point - 1; k >= 0; rest /= axes[k--].points)
        values[k] = axes[k].valueAt(rest % axes[k].points + 1);
    return values;
}

Problem Sweep::problemAt(Model model, const Vector& values) const {
    std::vector<std::pair<Factor, Rational>> settings;
    Strings places;
    for (int k = 0; k < count(axes); ++k) {
        if (axes[k].kind != Axis::Kind::OfModel) continue;
        settings.emplace_back(Factor::named(model, axes[k].name), values[k]);
        places.push_back(format("{} at {}", axes[k].label(model), readable(values[k])));
    }
    // A class's rate must be set after any parameter that would move it again. The load scales whatever was set.
    std::ranges::stable_sort(settings, {}, [&](const auto& setting) {
        return std::pair(setting.first.id == 0, findById(model.classes, setting.first.id) != nullptr);
    });
    return within("with " + listed(places), [&] {
        for (const auto& [factor, value] : settings) factor.set(model, value);
        return compile(model);
    });
}

Experiment experimentAt(const Sweep& sweep, Experiment experiment, const Vector& values) {
    for (int k = 0; k < count(sweep.axes); ++k) {
        const Axis& axis = sweep.axes[k];
        if (axis.kind == Axis::Kind::Review) experiment.review = Number::of(values[k]).text;
        if (axis.kind != Axis::Kind::Option) continue;
        // One that was addressed to a policy would else overrule it.
        std::erase_if(experiment.run.options,
                      [&](const auto& option) { return OptionKey(option.first).name == axis.optionKey(); });
        experiment.run.options[axis.optionKey()] = Number::of(values[k]).text;
    }
    return experiment;
}

void resolveSweep(Sweep& sweep, const Model& model, const Experiment& experiment) {
    if (sweep.axes.empty() || sweep.axes.size() > 2) throw InputError("one number can vary, or two");
    for (Axis& axis : sweep.axes) {
        axis.kind = kindOf(axis, model, experiment);
        if (axis.points < 1 || axis.points > mostPoints)
            throw InputError("a sweep needs between one and a million points");
        if (axis.logarithmic && (axis.stretch.from <= 0 || axis.stretch.to <= 0))
            throw InputError(format("on a logarithmic scale, both ends of {} must be positive", axis.label(model)));
        if (axis.kind == Axis::Kind::Review && !model.continuous)
            throw InputError("the review period can vary only in continuous time");
    }
    if (sweep.axes.size() == 2) {
        if (sweep.axes[0].label(model) == sweep.axes[1].label(model))
            throw InputError(format("{} is varied twice", sweep.axes[0].label(model)));
        if (1.0 * sweep.axes[0].points * sweep.axes[1].points > mostPointsInAGrid)
            throw InputError(format("a grid of {} × {} has more than {}, which is the limit", sweep.axes[0].points,
                                    sweep.axes[1].points, counted(mostPointsInAGrid, "point", "points")));
    }
    if (sweep.shard < 1 || sweep.shard > sweep.shards)
        throw InputError(format("the shard must be between 1 and {}", sweep.shards));
    const bool ofOptions = std::ranges::count(sweep.axes, Axis::Kind::Option, &Axis::kind) > 0;
    for (const int point : {1, sweep.points()}) { // both ends must be valid
        const Problem problem = sweep.problemAt(model, sweep.valuesAt(point));
        const Experiment there = experimentAt(sweep, experiment, sweep.valuesAt(point));
        for (const PolicyChoice& policy : experiment.policies)
            if (ofOptions) std::ignore = policy.info().evaluate(settingsFor(there, policy).options, problem.parameters);
    }
}

SweepBoundaries boundariesOf(const Model& model, const Axis& axis, const Stop& stop) {
    const Factor factor = Factor::named(model, axis.name);
    Vector values;
    for (int point = 1; point <= axis.points; ++point) values.push_back(axis.valueAt(point));
    SweepBoundaries found{solvableStretches(model, factor, axis.stretch, values, stop)};
    if (std::ranges::none_of(model.classes, &ItemClass::leaky)) return found;
    if (auto bounded = boundedStretches(model, factor, found, stop); bounded != found.parts)
        found.bounded = std::move(bounded);
    return found;
}

SolvableStretches boundariesWithoutLosses(Model model, const Axis& axis, const Stop& stop) {
    for (ItemClass& item : model.classes) {
        item.patience.reset();
        item.capacity.reset();
    }
    return boundariesOf(model, axis, stop);
}

/// The grid is cut across many times, in each direction. The crossings of neighbouring cuts are joined up, where both
/// enter the stable region or both leave it.
std::vector<std::vector<Point>> gridBoundaryOf(const Model& model, const Sweep& grid, const Stop& stop) {
    std::vector<std::vector<Point>> lines;
    for (const int along : {0, 1}) {
        if (grid.axes[along].kind != Axis::Kind::OfModel) continue;
        Axis across = grid.axes[1 - along];
        across.points = across.kind != Axis::Kind::OfModel ? 2 : (model.classes.size() > 30 ? 13 : 61);
        std::array<int, 2> open{-1, -1};
        for (int cut = 1; cut <= across.points; ++cut) {
            Vector values(2, across.valueAt(cut));
            const auto problemAt = [&](const Rational& value) {
                values[along] = value;
                return grid.problemAt(model, values);
            };
            const SolvableStretches found = solvableStretches(problemAt, grid.axes[along].stretch, stop);
            for (const int side : {0, 1}) {
                if (!found.parts.empty()) values[along] = side == 0 ? found.parts.front().from : found.parts.back().to;
                if (found.parts.empty() || std::ranges::count(found.boundaries, values[along]) == 0) {
                    open[side] = -1;
                    continue;
                }
                if (open[side] < 0) open[side] = count(lines);
                lines.resize(std::max(count(lines), open[side] + 1));
                lines[open[side]].push_back({toDouble(values[0]), toDouble(values[1])});
            }
        }
    }
    return lines;
}

} // namespace hm
