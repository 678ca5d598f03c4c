#pragma once

#include "engine/policies/network/network.h"
#include "engine/results/folded.h"

namespace hm {

/// Folds a run's measures over the period of its schedules. Amounts are in the run's unit until they are handed out.
class PeriodMeasures {
public:
    /// Nothing if no schedule repeats, or if so little arrives in a period that the parts would outnumber the steps.
    static std::optional<PeriodMeasures> of(const Problem& problem, double stepLength);

    /// `areas` and `lost` are the run's totals so far, by class.
    void restart(double now, const std::vector<double>& areas, const std::vector<double>& lost);
    /// When the present part ends.
    [[nodiscard]] double nextMark() const { return folded_.width * static_cast<double>(part_ + 1); }
    void endPart(const std::vector<double>& areas, const std::vector<double>& lost);
    void noteWait(int item, double since, double wait, double amount);
    [[nodiscard]] Folded inModel(const Network& network) const;

private:
    Folded folded_;
    /// Counted from the time 0.
    std::int64_t part_ = 0;
    // When the present part began, or the measures did.
    double since_ = 0;
    std::vector<double> areas_;
    std::vector<double> lost_;
};

} // namespace hm
