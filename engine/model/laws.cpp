#include "engine/model/laws.h"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/discrete_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <numbers>

namespace hm {
namespace {

namespace br = boost::random;

void require(bool holds, const char* message) {
    if (!holds) throw InputError(message);
}

double argument(const Distribution& d, int i) {
    return toDouble(d.arguments[i]);
}
bool isWhole(const Rational& value) {
    return value.get_den() == 1;
}

template <class Source>
Sampler drawing(Source source) {
    return [source](Random& random) mutable { return static_cast<double>(source(random)); };
}

/// Past this mean, number of trials or shape, Boost's samplers and the formulas for the densities lose their digits.
/// A limit law takes their place, which is then right in its mean and variance, and within 10⁻³ in its skew.
constexpr double hugeParameter = 1e12;

double normalDensity(double mean, double variance, double x) {
    return std::exp(-(x - mean) * (x - mean) / (2 * variance)) / std::sqrt(2 * std::numbers::pi * variance);
}

Sampler roundedNormal(double mean, double variance) {
    return [normal = br::normal_distribution<>(mean, std::sqrt(variance))](Random& random) mutable {
        return std::round(normal(random));
    };
}

Sampler poissonSampler(double mean) {
    return mean > hugeParameter ? roundedNormal(mean, mean) : drawing(br::poisson_distribution<std::int64_t>(mean));
}

double poissonDensity(double mean, double x) {
    if (x < 0) return 0;
    return mean > hugeParameter ? normalDensity(mean, mean, x)
                                : std::exp(x * std::log(mean) - mean - std::lgamma(x + 1));
}

/// A binomial law, seen from its rarer outcome: in doubles, 1 − p can be 1 or 0.
struct Trials {
    explicit Trials(const Distribution& d)
        : n(argument(d, 0)), countsFailures(d.arguments[1] * 2 > 1),
          rare(toDouble(countsFailures ? Rational(1 - d.arguments[1]) : d.arguments[1])) {}
    [[nodiscard]] bool nearlyPoisson() const { return rare < (n > hugeParameter ? 1e-6 : 1e-10); }
    [[nodiscard]] double rareOutcomes(double successes) const { return countsFailures ? n - successes : successes; }
    double n;
    bool countsFailures;
    double rare;
};

Law table() {
    return {"table",
            {},
            {},
            [](Distribution& d) {
                require(!d.values.empty(), "a table needs at least one value");
                require(d.values.size() == d.probabilities.size(), "a table needs as many weights as values");
                for (const Rational& value : d.values) require(value >= 0, "a value of a table cannot be negative");
                for (const Rational& weight : d.probabilities)
                    require(weight >= 0, "a weight of a table cannot be negative");
                const Rational total = sum(d.probabilities);
                require(total > 0, "the weights of a table cannot all be zero");
                d.tallestWeight = std::ranges::max(d.probabilities);
                Rational square;
                Rational grain;
                for (int i = 0; i < count(d.values); ++i) {
                    d.probabilities[i] /= total;
                    d.mean += d.probabilities[i] * d.values[i];
                    square += d.probabilities[i] * d.values[i] * d.values[i];
                    grain = commonUnit(grain, d.values[i]);
                }
                d.variance = square - d.mean * d.mean;
                d.grain = grain;
            },
            [](const Distribution& d) -> Sampler {
                std::vector<double> values;
                std::vector<double> weights;
                std::ranges::transform(d.values, std::back_inserter(values), toDouble);
                std::ranges::transform(d.probabilities, std::back_inserter(weights), toDouble);
                return [values, pick = br::discrete_distribution<int>(weights)](Random& random) {
                    return values[pick(random)];
                };
            },
            nullptr};
}

Law poisson() {
    return {"poisson",
            {"mean"},
            {"2"},
            [](Distribution& d) {
                require(d.arguments[0] >= 0, "the mean cannot be negative");
                d.variance = d.mean = d.arguments[0];
                d.grain = 1;
            },
            [](const Distribution& d) { return poissonSampler(argument(d, 0)); },
            [](const Distribution& d, double x) { return poissonDensity(argument(d, 0), x); }};
}

Law geometric() {
    return {"geometric",
            {"mean"},
            {"2"},
            [](Distribution& d) {
                require(d.arguments[0] >= 1, "a geometric size is 1, 2, …, so its mean must be at least 1");
                d.mean = d.arguments[0];
                d.variance = d.mean * (d.mean - 1);
                d.grain = 1;
            },
            [](const Distribution& d) -> Sampler {
                return [rate = -std::log1p(-1 / argument(d, 0))](Random& random) {
                    return 1 + std::floor(br::exponential_distribution<>(rate)(random));
                };
            },
            [](const Distribution& d, double x) {
                if (x <= 1) return x < 1 ? 0 : 1 / argument(d, 0);
                return std::exp((x - 1) * std::log1p(-1 / argument(d, 0))) / argument(d, 0);
            }};
}

Law binomial() {
    return {"binomial",
            {"n", "p"},
            {"6", "1/2"},
            [](Distribution& d) {
                const Rational& n = d.arguments[0];
                const Rational& p = d.arguments[1];
                require(n >= 0 && isWhole(n), "n must be a whole number that is not negative");
                require(n < 1e18, "n must be under 1e18");
                require(p >= 0 && p <= 1, "p must be between 0 and 1");
                d.mean = n * p;
                d.variance = n * p * (1 - p);
                d.grain = 1;
            },
            [](const Distribution& d) -> Sampler {
                const Trials trials(d);
                if (trials.nearlyPoisson())
                    return [trials, rare = poissonSampler(trials.n * trials.rare)](Random& random) {
                        return trials.rareOutcomes(std::min(trials.n, rare(random)));
                    };
                if (trials.n > hugeParameter) return roundedNormal(toDouble(d.mean), toDouble(d.variance.value_or(0)));
                return drawing(br::binomial_distribution<std::int64_t>(std::llround(argument(d, 0)), argument(d, 1)));
            },
            [](const Distribution& d, double x) {
                const Trials trials(d);
                if (trials.nearlyPoisson()) return poissonDensity(trials.n * trials.rare, trials.rareOutcomes(x));
                if (trials.n > hugeParameter)
                    return normalDensity(toDouble(d.mean), toDouble(d.variance.value_or(0)), x);
                const double n = argument(d, 0);
                const double p = argument(d, 1);
                if (x > n) return 0.0;
                return std::exp(std::lgamma(n + 1) - std::lgamma(x + 1) - std::lgamma(n - x + 1) + x * std::log(p) +
                                (n - x) * std::log1p(-p));
            }};
}

/// Returns the width of the interval.
Rational describeInterval(Distribution& d) {
    require(d.arguments[0] >= 0, "min cannot be negative");
    require(d.arguments[0] <= d.arguments[1], "min cannot be more than max");
    d.mean = (d.arguments[0] + d.arguments[1]) / 2;
    return d.arguments[1] - d.arguments[0];
}

double intervalDensity(const Distribution& d, double x) {
    return x < argument(d, 0) || x > argument(d, 1) ? 0 : 1 / (argument(d, 1) - argument(d, 0) + (d.grain ? 1 : 0));
}

Law uniformWhole() {
    return {"uniform-int",
            {"min", "max"},
            {"1", "4"},
            [](Distribution& d) {
                require(isWhole(d.arguments[0]) && isWhole(d.arguments[1]), "min and max must be whole numbers");
                const Rational width = describeInterval(d);
                d.variance = width * (width + 2) / 12;
                d.grain = 1;
            },
            [](const Distribution& d) {
                return drawing(br::uniform_int_distribution<std::int64_t>(std::llround(argument(d, 0)),
                                                                          std::llround(argument(d, 1))));
            },
            intervalDensity};
}

Law uniformReal() {
    return {"uniform",
            {"min", "max"},
            {"1", "3"},
            [](Distribution& d) {
                const Rational width = describeInterval(d);
                d.variance = width * width / 12;
            },
            [](const Distribution& d) -> Sampler {
                return [low = argument(d, 0), high = argument(d, 1)](Random& random) {
                    return low + (high - low) * uniform(random);
                };
            },
            intervalDensity};
}

Law exponential() {
    return {"exponential",
            {"mean"},
            {"2"},
            [](Distribution& d) {
                require(d.arguments[0] >= 0, "the mean cannot be negative");
                d.mean = d.arguments[0];
                d.variance = d.mean * d.mean;
            },
            [](const Distribution& d) { return drawing(br::exponential_distribution<>(1 / argument(d, 0))); },
            [](const Distribution& d, double x) { return std::exp(-x / argument(d, 0)) / argument(d, 0); }};
}

void describeByMoments(Distribution& d) {
    require(d.arguments[0] > 0, "the mean must be positive, not zero or negative");
    require(d.arguments[1] >= 0, "the variance cannot be negative");
    d.mean = d.arguments[0];
    d.variance = d.arguments[1];
}

Law gamma() {
    static constexpr auto scale = [](const Distribution& d) { return argument(d, 1) / argument(d, 0); };
    return {"gamma",
            {"mean", "variance"},
            {"2", "1"},
            describeByMoments,
            [](const Distribution& d) -> Sampler {
                return
                    [mean = argument(d, 0), size = scale(d)](Random& random) { return drawGamma(random, mean, size); };
            },
            [](const Distribution& d, double x) {
                const double shape = argument(d, 0) / scale(d);
                if (shape > hugeParameter) return normalDensity(argument(d, 0), argument(d, 1), x);
                return x <= 0 ? 0 : std::exp(shape * std::log(x / scale(d)) - x / scale(d) - std::lgamma(shape)) / x;
            }};
}

Law lognormal() {
    static constexpr auto spread = [](const Distribution& d) {
        return std::log1p(toDouble(d.arguments[1] / d.arguments[0] / d.arguments[0]));
    };
    static constexpr auto centre = [](const Distribution& d) { return std::log(argument(d, 0)) - spread(d) / 2; };
    return {
        "lognormal",
        {"mean", "variance"},
        {"2", "1"},
        describeByMoments,
        [](const Distribution& d) { return drawing(br::lognormal_distribution<>(centre(d), std::sqrt(spread(d)))); },
        [](const Distribution& d, double x) {
            if (x <= 0) return 0.0;
            return std::exp(-std::pow(std::log(x) - centre(d), 2) / (2 * spread(d))) /
                   (x * std::sqrt(2 * std::numbers::pi * spread(d)));
        }};
}

Law pareto() {
    static constexpr auto least = [](const Distribution& d) {
        const double excess = toDouble(d.arguments[1] - 1); // in doubles, an alpha just over 1 is 1
        return argument(d, 0) * (excess < 1e-6 ? excess / (1 + excess) : 1 - 1 / argument(d, 1));
    };
    return {"pareto",
            {"mean", "alpha"},
            {"2", "3"},
            [](Distribution& d) {
                const Rational& alpha = d.arguments[1];
                require(d.arguments[0] > 0, "the mean must be positive, not zero or negative");
                require(alpha > 1, "alpha must be more than 1, or the mean is infinite");
                d.mean = d.arguments[0];
                if (alpha > 2) d.variance = d.mean * d.mean / (alpha * (alpha - 2));
            },
            [](const Distribution& d) -> Sampler {
                return [start = least(d), alpha = argument(d, 1)](Random& random) {
                    return start * std::pow(1 - uniform(random), -1 / alpha);
                };
            },
            [](const Distribution& d, double x) {
                return x < least(d) ? 0 : argument(d, 1) / x * std::pow(least(d) / x, argument(d, 1));
            }};
}

} // namespace

double drawGamma(Random& random, double mean, double scale) {
    const double shape = mean / scale;
    if (shape > hugeParameter) return br::normal_distribution<>(mean, std::sqrt(mean * scale))(random);
    return shape > 0 ? br::gamma_distribution<>(shape, scale)(random) : 0;
}

const std::vector<Law>& laws() {
    static const std::vector<Law> all{table(),       poisson(),     geometric(), binomial(),  uniformWhole(),
                                      uniformReal(), exponential(), gamma(),     lognormal(), pareto()};
    return all;
}

const Law& lawNamed(std::string_view name) {
    if (const Law* law = findByName(laws(), name)) return *law;
    throw InputError(format("no law is called {}.{} The laws are {}", inQuotes(name), suggestion(name, namesOf(laws())),
                            listed(namesOf(laws()), 20)));
}

NumberOrLaw defaultSize(const Law& law) {
    NumberOrLaw size{.law = law.name};
    std::ranges::transform(law.defaults, std::back_inserter(size.arguments), Number::typed);
    if (!law.keys.empty()) return size;
    size.values = {{"1"}, {"2"}, {"3"}};
    size.weights = {{"3"}, {"2"}, {"1"}};
    return size;
}

Sampler samplerFor(const Distribution& distribution) {
    if (!distribution.random()) return [size = toDouble(distribution.mean)](Random&) { return size; };
    return distribution.law->sampler(distribution);
}

std::vector<Point> shapeOf(const Distribution& distribution) {
    const double mean = toDouble(distribution.mean);
    std::vector<Point> shape;
    if (!distribution.values.empty()) {
        for (int i = 0; i < count(distribution.values); ++i)
            shape.push_back({toDouble(distribution.values[i]), toDouble(distribution.probabilities[i])});
        return shape;
    }
    if (!distribution.random()) return {{mean, 1}};
    const double deviation = distribution.variance ? std::sqrt(toDouble(*distribution.variance)) : mean;
    const double from = std::max(0.0, distribution.grain ? std::floor(mean - 4 * deviation) : mean - 4 * deviation);
    const double to = distribution.grain ? std::max(from + 1, mean + 4 * deviation) : mean + 4 * deviation;
    const double step = distribution.grain ? std::ceil((to - from) / 120) : (to - from) / 120;
    for (int i = 0; i <= 120 && from + i * step <= to; ++i)
        shape.push_back({from + i * step, distribution.law->density(distribution, from + i * step)});
    return shape;
}

} // namespace hm
