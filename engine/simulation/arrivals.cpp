#include "engine/simulation/arrivals.h"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include <set>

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

Sampler gapsOf(const Stream& stream) {
    if (!stream.gaps) return {};
    return [draw = samplerFor(*stream.gaps), mean = toDouble(stream.gaps->mean)](Random& random) {
        return draw(random) / mean;
    };
}

/// A source goes by its name, or else by the classes that it brings. If that is taken, its sizes tell it apart.
std::uint64_t streamOf(const Stream& stream, const Problem& problem, std::set<std::string>& taken) {
    Strings classes;
    for (const Stream::Item& item : stream.items) classes.push_back(problem.classNames[item.index]);
    std::ranges::sort(classes);
    std::string name = stream.name.empty() ? join(classes, "\n") : "\n" + stream.name;
    if (taken.contains(name))
        for (const Stream::Item& item : stream.items) name += " " + item.size.mean.get_str();
    const std::string stem = name;
    for (int number = 2; !taken.insert(name).second; ++number) name = format("{} #{}", stem, number);
    return streamCalled(name);
}

} // namespace

Arrivals::Arrivals(const Problem& problem, const Network& network, const std::optional<Rational>& period)
    : unitsPerAmount_(network.inUnits(1)) {
    Vector rates;
    std::set<std::string> names;
    for (const Stream& stream : problem.streams) {
        const std::uint64_t number = problem.continuous ? streamOf(stream, problem, names) : 0;
        if (stream.rate == 0) continue;
        if (problem.continuous)
            sources_.insert(stream.kind == SourceKind::Batch ? sources_.begin() + count(batches_) : sources_.end(),
                            {.stream = number,
                             .rate = toDouble(stream.rate),
                             .meanGap = toDouble(1 / stream.rate),
                             .pace = paceOf(stream),
                             .drawGap = gapsOf(stream)});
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
        } else {
            spreads_.push_back({stream.kind,
                                toDouble(stream.variance),
                                {amounts_.begin() + batch.firstAmount, amounts_.end()},
                                std::move(perPeriod)});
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
    if (!problem.continuous && classes.size() == batches_.size()) classPicker_ = picker_.relabelled(classes);
}

void Arrivals::seed(std::uint64_t seed) {
    picks() = randomStream(seed, 1);
    sizes_ = randomStream(seed, 2);
    seed_ = seed;
    for (Source& source : sources_) {
        source.gaps = {randomStream(seed, source.stream)};
        source.sizes = randomStream(seed, ~source.stream);
        source.gapsToNext = 0;
    }
}

void Arrivals::continueFrom(const Arrivals& earlier, double now) {
    seed(earlier.seed_);
    picks() = earlier.unusedPicks();
    sizes_ = earlier.sizes_;
    std::map<std::uint64_t, const Source*> byStream;
    for (const Source& source : earlier.sources_) byStream[source.stream] = &source;
    for (Source& source : sources_)
        if (const Source* same = byStream[source.stream]) {
            std::tie(source.gaps, source.sizes) = std::pair(same->gaps, same->sizes);
            const double passed =
                (same->pace ? same->pace->integral(same->origin, now) : now - same->origin) * same->rate;
            if (source.drawGap && same->drawGap) source.gapsToNext = std::max(0.0, same->gapsToNext - passed);
        }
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

void Arrivals::drawSizes(const Batch& batch, Random& sizes) {
    for (Draw& draw : std::span(draws_).subspan(batch.firstDraw, batch.endDraw - batch.firstDraw)) {
        const double amount = draw.sampler(sizes) * unitsPerAmount_;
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

std::vector<double> Arrivals::firstBatchesAfter(double now) {
    if (log_) return {log_->time()};
    std::vector<double> times;
    for (Source& source : std::span(sources_).first(sources_.size() - spreads_.size())) {
        if (source.pace) source.place = source.pace->placeAt(now);
        source.origin = now;
        const double left = source.gapsToNext * source.meanGap;
        if (left == 0)
            times.push_back(nextBatchAfter(count(times), now));
        else
            times.push_back(source.pace ? source.pace->advance(source.place, left) : now + left);
    }
    return times;
}

double Arrivals::nextBatchAfter(int source, double last) {
    if (log_) return log_->time();
    Source& from = sources_[source];
    if (from.drawGap) [[unlikely]] {
        const double gaps = from.drawGap(from.gaps.random);
        from.gapsToNext += gaps; // counted, so that rounding does not build up in regular times
        return std::max(last, from.pace ? from.pace->advance(from.place, gaps * from.meanGap)
                                        : from.origin + from.gapsToNext * from.meanGap);
    }
    const double gap = from.meanGap * from.gaps.next(boost::random::exponential_distribution<>());
    return from.pace ? std::max(last, from.pace->advance(from.place, gap)) : last + gap;
}

double Arrivals::increment(const Spread& spread, Source& source, double duration) {
    const double mean = source.rate * duration;
    if (spread.kind == SourceKind::Flow || mean <= 0) return mean;
    if (spread.kind == SourceKind::InverseGaussian)
        return inverseGaussian(source.sizes, mean, spread.variance * duration);
    return drawGamma(source.sizes, mean, spread.variance / source.rate);
}

std::span<const Amount> Arrivals::spreadOver(double from, double to, bool wholePeriod) {
    spreadAmounts_.clear();
    for (int k = 0; k < count(spreads_); ++k) {
        const Spread& spread = spreads_[k];
        Source& source = sources_[sources_.size() - spreads_.size() + k];
        if (spread.kind == SourceKind::Flow && wholePeriod && !source.pace) {
            spreadAmounts_.insert(spreadAmounts_.end(), spread.perPeriod.begin(), spread.perPeriod.end());
            continue;
        }
        const double size = increment(spread, source, source.pace ? source.pace->integral(from, to) : to - from);
        for (const auto& [v, amount] : spread.items) spreadAmounts_.push_back({v, amount * size});
    }
    return spreadAmounts_;
}

} // namespace hm
