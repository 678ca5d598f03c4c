#include "engine/simulation/arrivals.h"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

namespace hm {
namespace {

/// Michael, Schucany and Haas's method, arranged so that it does not cancel for a short time step.
double inverseGaussian(Random& random, double mean, double variance) {
    const double normal = boost::random::normal_distribution<>()(random);
    const double r = normal * normal * variance / (2 * mean * mean);
    const double ratio = 1 + r + std::sqrt(r * (r + 2));
    return uniform(random) * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
}

std::shared_ptr<const RateCurve> paceOf(const Stream& stream) {
    if (!stream.scheduled()) return {};
    Vector multiples = stream.schedule->factors;
    for (Rational& multiple : multiples) multiple *= stream.typedRate() / stream.rate;
    return std::make_shared<const RateCurve>(stream.schedule->times, multiples, stream.schedule->period);
}

} // namespace

Arrivals::Arrivals(const Problem& problem, const Network& network, const std::optional<Rational>& period)
    : unitsPerAmount_(network.inUnits(1)) {
    Vector rates;
    std::vector<const Stream*> batchSources;
    for (const Stream& stream : problem.streams) {
        if (stream.rate == 0) continue;
        Batch batch{.firstAmount = count(amounts_), .firstDraw = count(draws_)};
        std::vector<Amount> perPeriod;
        for (const auto& [v, size] : stream.items) {
            if (size.mean == 0) continue;
            if (size.random()) {
                if (size.mean > 1e17 && size.grain && size.values.empty())
                    throw InputError(
                        format("the batches of {} are too large to count", inQuotes(problem.classNames[v])));
                draws_.push_back({count(amounts_), samplerFor(size),
                                  size.grain && Rational(*size.grain / network.unit).get_den() == 1});
            }
            amounts_.push_back({v, network.inUnits(size.mean)});
            perPeriod.push_back({v, network.inUnits(size.mean * stream.rate * period.value_or(0))});
        }
        batch.size = count(amounts_) - batch.firstAmount;
        batch.endDraw = count(draws_);
        if (stream.kind == SourceKind::Batch) {
            batches_.push_back(batch);
            rates.push_back(stream.rate);
            batchSources.push_back(&stream);
        } else {
            spreads_.push_back({stream.kind,
                                toDouble(stream.rate),
                                toDouble(stream.variance),
                                {amounts_.begin() + batch.firstAmount, amounts_.end()},
                                std::move(perPeriod),
                                paceOf(stream)});
        }
    }
    batchRate_ = toDouble(sum(rates));
    if (batches_.empty()) {
        batches_.emplace_back(); // a step at which nothing arrives
        rates.emplace_back(1);
    }
    picker_ = SourcePicker(rates);
    std::vector<int> classes;
    for (const Batch& batch : batches_) {
        const bool simple = batch.size == 1 && batch.firstDraw == batch.endDraw;
        singleItems_.push_back(simple ? amounts_[batch.firstAmount] : Amount{~count(singleItems_), 0});
        if (singleItems_.back().amount == 1) classes.push_back(singleItems_.back().item);
    }
    if (std::ranges::any_of(batchSources, &Stream::scheduled))
        timed_.emplace(batchSources);
    else if (classes.size() == batches_.size())
        classPicker_ = picker_.relabelled(classes);
}

void Arrivals::seed(std::uint64_t seed) {
    picks() = randomStream(seed, 1);
    sizes_ = randomStream(seed, 2);
    gaps_ = randomStream(seed, 3);
    increments_ = randomStream(seed, 4);
}

void Arrivals::continueFrom(const Arrivals& earlier) {
    picks() = earlier.unusedPicks();
    sizes_ = earlier.sizes_;
    gaps_ = earlier.gaps_;
    increments_ = earlier.increments_;
}

void Arrivals::drawAhead() {
    Random random = picksBefore_ = picks_;
    for (Amount& drawn : ahead_) drawn = singleItems_[picker_(random)];
    picks_ = random;
    nextAhead_ = 0;
}

Random Arrivals::unusedPicks() const {
    if (nextAhead_ == drawnAhead) return picks_;
    Random random = picksBefore_;
    random.discard(nextAhead_);
    return random;
}

Random& Arrivals::picks() {
    picks_ = unusedPicks();
    nextAhead_ = drawnAhead;
    return picks_;
}

void Arrivals::drawSizes(const Batch& batch) {
    for (Draw& draw : std::span(draws_).subspan(batch.firstDraw, batch.endDraw - batch.firstDraw)) {
        const double amount = draw.sampler(sizes_) * unitsPerAmount_;
        amounts_[draw.place].amount = draw.whole ? std::round(amount) : amount;
    }
}

void Arrivals::replay(const ArrivalLog& log, const Network& network) {
    log_.emplace(log, network.problem.classNames);
    classPicker_.reset();
    for (const Network::Item& item : network.items) counted_.push_back(item.grain > 0);
}

std::span<const Amount> Arrivals::nextLogged() {
    logged_.clear();
    for (const auto& [v, amount] : log_->take())
        if (const double units = amount * unitsPerAmount_; units > 0)
            logged_.push_back({v, counted_[v] ? std::round(units) : units});
    return logged_;
}

double Arrivals::firstBatchAfter(double now) {
    return timed_ ? timed_->start(now, gaps_, picks_) : nextBatchAfter(now);
}

double Arrivals::nextBatchAfter(double last) {
    if (log_) return log_->time();
    if (timed_) return timed_->next(gaps_, picks_);
    return batchRate_ > 0 ? last + boost::random::exponential_distribution<>(batchRate_)(gaps_)
                          : std::numeric_limits<double>::infinity();
}

double Arrivals::increment(const Spread& spread, double duration) {
    const double mean = spread.rate * duration;
    if (spread.kind == SourceKind::Flow || mean <= 0) return mean;
    if (spread.kind == SourceKind::InverseGaussian)
        return inverseGaussian(increments_, mean, spread.variance * duration);
    return drawGamma(increments_, mean, spread.variance / spread.rate);
}

std::span<const Amount> Arrivals::spreadOver(double from, double to, bool wholePeriod) {
    spreadAmounts_.clear();
    for (const Spread& spread : spreads_) {
        if (spread.kind == SourceKind::Flow && wholePeriod && !spread.pace) {
            spreadAmounts_.insert(spreadAmounts_.end(), spread.perPeriod.begin(), spread.perPeriod.end());
            continue;
        }
        const double size = increment(spread, spread.pace ? spread.pace->integral(from, to) : to - from);
        for (const auto& [v, amount] : spread.items) spreadAmounts_.push_back({v, amount * size});
    }
    return spreadAmounts_;
}

} // namespace hm
