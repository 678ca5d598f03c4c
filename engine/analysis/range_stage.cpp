#include "engine/analysis/range_stage.h"

#include "engine/analysis/range_finder.h"

#include <ctime>
#include <numeric>
#include <set>

namespace hm {
namespace {

/// Works out the ranges a few at a time, so that those which someone is waiting for can go first.
class RangeStage {
public:
    RangeStage(Analysis& analysis, const Problem& problem, const AnalysisRequest& request, const Stop& stop)
        : analysis_(analysis), problem_(problem), request_(request), stop_(stop),
          finder_(finderFor(problem, analysis.verdict)), left_(problem.classes()) {
        if (analysis.losses) {
            drained_ = withOutlets(problem);
            finderWithLosses_.emplace(finderFor(*drained_, analysis.verdictOnRuns()));
            analysis.rateRangesWithLosses.resize(problem.classes());
        }
        analysis.rateRanges.resize(problem.classes());
        analysis.rangeKnown.resize(problem.classes());
    }

    void run() {
        const bool roomy = analysis_.verdictOnRuns().stabilisable() && !analysis_.needsRepair();
        if (request_.classesInView && left_ > atATime) {
            findThoseInView();
            // Where all that arrives can be lost, there are none to hurry for.
            if (roomy && !allArrivalsLeak(problem_) && problem_.processes.empty()) findBottlenecksEarly();
        }
        std::vector<int> all(problem_.classes());
        std::iota(all.begin(), all.end(), 0);
        while (left_ > 0) {
            if (overBudget()) return;
            // A few at first, since each may take seconds.
            if (left_ <= atATime || !findThoseInView()) find(all, std::clamp(problem_.classes() - left_, 2, atATime));
        }
        analysis_.bottlenecks =
            roomy ? withBusyLimits(bottlenecksOf(problem_, analysis_.rangesAsDrawn())) : std::vector<Bottleneck>();
    }

private:
    static constexpr int atATime = 24;
    static constexpr int budgetsInAll = 6;

    [[nodiscard]] RangeFinder finderFor(const Problem& problem, const Verdict& verdict) const {
        const auto [judged, found] = witnessed(problem, verdict);
        return {judged, found, request_.spareCores, stop_};
    }

    std::vector<Bottleneck> withBusyLimits(std::vector<Bottleneck> found) {
        const auto& planned = analysis_.verdictOnRuns().planned;
        if (!planned) return found;
        const Planning& planning = planned->planning;
        for (const Limit& limit : planning.limits) {
            const Rational& units = planning.problem.rates[limit.row];
            const Rational least =
                (finderWithLosses_ ? *finderWithLosses_ : finder_).rangesOf({limit.row})[0].value_or(Interval()).low;
            const std::string name = (limit.kind == Limit::Kind::Fleet ? "the fleet of " : "") + planning.nameOf(limit);
            if (least > 0) found.push_back({limit.members[0], least, 1 - least / units, name});
        }
        std::ranges::stable_sort(found, {}, &Bottleneck::room);
        std::set<int> named;
        std::erase_if(found, [&](const Bottleneck& each) { return !named.insert(each.item).second; });
        found.resize(std::min(count(found), mostBottlenecks));
        return found;
    }

    /// Once the budget has passed, it goes on only while it is on course. Someone who watches can wait, or not.
    [[nodiscard]] bool overBudget() const {
        // Processor time, so that a busy machine gives the same answer.
        const std::chrono::duration<double> spent(static_cast<double>(std::clock() - start_) / CLOCKS_PER_SEC);
        return !request_.classesInView && left_ > atATime && spent >= request_.budget.time &&
               spent * problem_.classes() >= budgetsInAll * request_.budget.time * (problem_.classes() - left_);
    }

    /// The first few of these that are not yet known. False if there are none.
    bool find(std::vector<int> items, int most) {
        std::erase_if(items, [&](int v) { return v >= problem_.classes() || analysis_.rangeKnown[v]; });
        items.resize(std::min(count(items), most));
        auto ranges = finder_.rangesOf(items);
        auto rangesWithLosses = finderWithLosses_ ? finderWithLosses_->rangesOf(items) : decltype(ranges)();
        for (int k = 0; k < count(items); ++k) {
            if (finderWithLosses_) analysis_.rateRangesWithLosses[items[k]] = std::move(rangesWithLosses[k]);
            analysis_.rateRanges[items[k]] = std::move(ranges[k]);
            if (problem_.isResource(items[k])) { // it has no rate, and the planning problem's is its number of units
                analysis_.rateRanges[items[k]].reset();
                if (finderWithLosses_) analysis_.rateRangesWithLosses[items[k]].reset();
            }
            analysis_.rangeKnown[items[k]] = true;
        }
        left_ = static_cast<int>(std::ranges::count(analysis_.rangeKnown, false));
        if (request_.onRanges) request_.onRanges(1 - static_cast<double>(left_) / problem_.classes());
        return !items.empty();
    }

    bool findThoseInView() {
        if (!request_.classesInView || !find(request_.classesInView(), atATime)) return false;
        if (request_.onStage) request_.onStage(analysis_);
        return true;
    }

    /// Takes the classes in the order of the bounds on their room, until no other could have less.
    void findBottlenecksEarly() {
        const Rational little(1, 2);
        const std::vector<double> bounds =
            leastRooms(drained_ ? *drained_ : problem_, analysis_.verdictOnRuns().matchingRates, stop_);
        std::vector<int> suspects(problem_.classes());
        std::iota(suspects.begin(), suspects.end(), 0);
        std::ranges::stable_sort(suspects, {}, [&](int v) { return bounds[v]; });
        std::vector<Bottleneck> found;
        do {
            findThoseInView();
            found = bottlenecksOf(problem_, analysis_.rangesAsDrawn(), little);
            const double toBeat = toDouble(count(found) == mostBottlenecks ? found.back().room : little);
            std::erase_if(suspects, [&](int v) { return bounds[v] > toBeat; });
        } while (find(suspects, mostBottlenecks));
        analysis_.bottlenecks = std::move(found);
        if (request_.onStage) request_.onStage(analysis_);
    }

    Analysis& analysis_;
    const Problem& problem_;
    const AnalysisRequest& request_;
    const Stop& stop_;
    RangeFinder finder_;
    std::optional<Problem> drained_;
    std::optional<RangeFinder> finderWithLosses_;
    int left_;
    std::clock_t start_ = std::clock();
};

} // namespace

void findRanges(Analysis& analysis, const Problem& problem, const AnalysisRequest& request, const Stop& stop) {
    RangeStage(analysis, problem, request, stop).run();
}

} // namespace hm
