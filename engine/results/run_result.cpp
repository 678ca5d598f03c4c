#include "engine/results/run_result.h"

namespace hm {

std::optional<double> Waits::quantile(double share) const {
    for (const auto& [low, high, matched, lost] : bars) {
        if (share <= matched + lost) return std::lerp(low, high, share / (matched + lost));
        share -= matched + lost;
    }
    return bars.empty() ? std::nullopt : std::optional(bars.back().high);
}

std::optional<double> Waits::servedWithin(double time) const {
    if (bars.empty()) return std::nullopt;
    const double limit = time * (1 + 1e-6); // a wait is the difference of two rounded times
    double served = 0;
    for (const auto& [low, high, matched, lost] : bars)
        if (low <= limit) served += high <= limit ? matched : matched * (limit - low) / (high - low);
    return std::min(served, 1.0);
}

std::vector<double> utilisationOf(const Problem& problem, const std::vector<double>& meanInProgress) {
    std::vector<double> shares(problem.classes(), std::nan(""));
    for (const int v : problem.resources) shares[v] = 0;
    for (const auto& [e, process] : problem.processes)
        for (const auto& [v, amount] : process.holds)
            if (problem.initial[v] > 0 && !meanInProgress.empty())
                shares[v] += meanInProgress[e] * toDouble(amount / problem.initial[v]);
    return shares;
}

std::vector<double> servingRatesOf(const Problem& problem, const std::vector<double>& matchingRates) {
    std::vector<double> rates(problem.classes());
    for (int e = 0; e < problem.edges(); ++e) {
        const Process* process = problem.process(e);
        const auto serve = [&](const SparseVector& netUse, double chance) {
            for (const auto& [v, weight] : netUse)
                rates[v] += std::max(0.0, toDouble(weight)) * chance * matchingRates[e];
        };
        if (!process) serve(problem.columns[e], 1);
        for (const Process::Ending& ending : process ? process->endings : std::vector<Process::Ending>())
            serve(added(process->takes, ending.makes, -1), toDouble(ending.chance));
    }
    return rates;
}

std::vector<double> servedSharesOf(const Problem& problem, const std::vector<double>& matchingRates,
                                   const std::vector<double>& lossRates) {
    std::vector<double> shares = servingRatesOf(problem, matchingRates);
    for (int v = 0; v < problem.classes(); ++v)
        shares[v] = shares[v] + lossRates[v] > 0 ? shares[v] / (shares[v] + lossRates[v]) : std::nan("");
    return shares;
}

} // namespace hm
