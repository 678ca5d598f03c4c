#include "tests/benchmarks/benchmarks.h"

namespace hm::benchmarks {

void schedules() {
    fmt::print("The speed with a schedule of 168 steps on every source, as a share of the speed with none\n");
    for (const char* name : {"triangle", "candy", "markets/market-2"})
        for (const char* policy : {"longest", "maxweight"})
            for (const Rational& step : {Rational(100), Rational(1), Rational(1, 100)}) {
                Model model = testing::caseModel(name);
                model.continuous = true;
                Simulation steady(compile(model), {.policy = policy});
                for (int s = 0; s < count(model.sources); ++s) {
                    RateSchedule& schedule =
                        model.sources[s].schedule.emplace(RateSchedule{.period = Number::of(168 * step)});
                    for (int k = 0; k < 168; ++k) {
                        schedule.times.push_back(Number::of(k * step));
                        schedule.factors.push_back(Number::of(fraction(7 + (k + s) % 7, 10)));
                    }
                }
                Simulation scheduled(compile(model), {.policy = policy});
                std::vector<double> shares;
                while (shares.size() < 15)
                    shares.push_back(seconds([&] { steady.advance(200000); }) /
                                     seconds([&] { scheduled.advance(200000); }));
                std::ranges::sort(shares);
                fmt::print("{}, {}, steps of {}: {:.2f}\n", name, policy, readable(step), shares[7]);
            }
    const auto peakAfter = [](int replications) {
        testing::comparePolicies(compile(testing::impatientRush()), {.run = {.time = 4},
                                                                     .policies = {"longest", "fcfm"},
                                                                     .replications = replications,
                                                                     .finite = FiniteHorizon()});
        return peakMegabytes();
    };
    const double few = peakAfter(1000);
    fmt::print("Peak memory to a finite horizon, with 200,000 replications over that with 1,000: {:.3f}\n",
               peakAfter(200000) / few);
}

} // namespace hm::benchmarks
