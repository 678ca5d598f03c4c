#include "engine/formats/petri/steps.h"

namespace hm::petri {
namespace {

Rational tokensAt(const Tokens& tokens, int place) {
    const auto found = tokens.find(place);
    return found == tokens.end() ? Rational(0) : found->second;
}

/// `freeOf` gives, for a place with a capacity, the place that holds what is left of it.
void useFreePlaces(Transition& transition, const std::map<int, int>& freeOf) {
    Tokens removed = transition.consumed;
    Tokens put = transition.produced;
    takeShared(removed, put);
    const bool wasSource = transition.consumed.empty();
    for (const auto& [place, amount] : removed)
        if (freeOf.contains(place)) transition.produced[freeOf.at(place)] = amount;
    const auto inputs = transition.consumed.size();
    for (const auto& [place, amount] : put)
        if (freeOf.contains(place)) transition.consumed[freeOf.at(place)] = amount;
    if (transition.consumed.size() == inputs) return;
    Timing& timing = transition.timing;
    if (wasSource) { // it now waits for room, so it is a hyperedge that brings one batch at a time
        const Rational rate = timing.rate.value_or(1);
        if (rate == 0) refuseLine(transition.line, format("transition {} has the rate 0", inQuotes(transition.name)));
        timing = {.delay = timing.delay.value_or(Delay::exponential(1 / rate))};
    }
    if (timing.delay && timing.infiniteServers)
        refuseLine(transition.line, format("transition {} has infinite servers, which race for the room in a place "
                                           "with a capacity. A matching is never interrupted, so that cannot be kept",
                                           inQuotes(transition.name)));
}

void replaceCapacities(Net& net) {
    std::map<int, int> freeOf;
    for (int v = 0, places = count(net.places); v < places; ++v) {
        const Place place = net.places[v];
        if (place.capacity == 0) continue;
        if (place.marking > place.capacity)
            refuseLine(place.line, format("place {} has more tokens than its capacity", inQuotes(place.name)));
        freeOf[v] = count(net.places);
        net.places.push_back({"free places in " + place.name, place.line, {}, place.capacity - place.marking});
    }
    if (freeOf.empty()) return;
    for (Transition& transition : net.transitions) useFreePlaces(transition, freeOf);
}

/// PIPE gives every transition a weight of 1, even in a net that has nothing to do with chance.
bool isStochastic(const Net& net) {
    return std::ranges::any_of(net.transitions, [](const Transition& transition) {
        return transition.timing.delay || (!transition.consumed.empty() && transition.timing.weight.value_or(1) != 1);
    });
}

/// Its share of the wins against others with the same inputs; nothing if that is not a fixed chance.
std::optional<Rational> shareOf(const Transition& transition, bool stochastic) {
    const Timing& timing = transition.timing;
    if (!stochastic || transition.consumed.empty()) return std::nullopt;
    if (!timing.delay) return timing.weight;
    return timing.delay->memoryless() ? std::optional<Rational>(1 / timing.delay->mean) : std::nullopt;
}

/// The first of several exponential times to end is exponential too, and which one it is does not depend on when.
Step joinedRivals(const std::vector<const Transition*>& rivals) {
    Step step{*rivals[0], {}};
    if (rivals.size() == 1) return step;
    Strings names;
    Rational total;
    for (const Transition* rival : rivals) {
        names.push_back(rival->name);
        step.branches.push_back({rival->name, shareOf(*rival, true).value_or(0), rival->produced});
        total += step.branches.back().chance;
        Tokens own = rival->produced;
        step.produced = takeShared(step.produced, own);
    }
    step.name = listed(names, 4, "or");
    if (total == 0) refuseLine(step.line, format("none of {} has a weight above 0", step.name));
    for (Step::Branch& branch : step.branches) {
        branch.chance /= total;
        Tokens certain = step.produced;
        takeShared(branch.produced, certain);
    }
    if (step.timing.delay)
        step.timing.delay = Delay::exponential(1 / total);
    else
        step.timing.weight = total;
    return step;
}

std::vector<Step> withFreeChoicesJoined(const Net& net) {
    const bool stochastic = isStochastic(net);
    std::vector<std::vector<const Transition*>> groups;
    std::map<std::tuple<Tokens, bool, bool, Rational>, int> groupOf;
    for (const Transition& transition : net.transitions) {
        const Timing& timing = transition.timing;
        const std::tuple kind(transition.consumed, timing.delay.has_value(), timing.infiniteServers, timing.priority);
        const int next = count(groups);
        const int group = shareOf(transition, stochastic) ? groupOf.emplace(kind, next).first->second : next;
        if (group == next) groups.emplace_back();
        groups[group].push_back(&transition);
    }
    std::vector<Step> steps;
    std::ranges::transform(groups, std::back_inserter(steps), joinedRivals);
    return steps;
}

/// By place, the steps that need its tokens.
std::vector<std::vector<Step*>> usersOf(std::vector<Step>& steps, int places) {
    std::vector<std::vector<Step*>> users(places);
    for (Step& step : steps)
        for (const auto& [place, amount] : step.consumed) users[place].push_back(&step);
    return users;
}

void checkConflict(Net& net, int place, const std::vector<Step*>& users) {
    const auto timed = [](const Step* step) { return step->timing.delay.has_value(); };
    const auto givesBack = [&](const Step* step) {
        return tokensAt(step->produced, place) >= step->consumed.at(place);
    };
    const auto weighsOtherwise = [&](const Step* step) { return step->timing.weight != users[0]->timing.weight; };
    Strings quoted;
    for (const Step* step : users) quoted.push_back(inQuotes(step->name));
    const std::string names = listed(quoted);
    const std::string shared = inQuotes(net.places[place].name);
    if (std::ranges::none_of(users, timed)) {
        const auto weighs = [](const Step* step) { return step->timing.weight.has_value(); };
        if (std::ranges::all_of(users, weighs) && std::ranges::any_of(users, weighsOtherwise))
            net.warn(
                format("The policy chooses which of {} gets the tokens of {}, whatever their weights.", names, shared));
    } else if (std::ranges::all_of(users, givesBack)) {
        net.warn(format("{} now take turns to hold the tokens of {}. In the net they could use one at the same time.",
                        names, shared));
    } else {
        refuseLine(users[1]->line, format("the transitions {} race for the tokens of {}. A matching is never "
                                          "interrupted, so let an immediate transition take the tokens first",
                                          names, shared));
    }
}

/// Whether `next`, whose one input only `step` fills, is just the rest of `step`: its time, or its outcome.
bool continues(const Step& step, const Step& next) {
    if (&step == &next || step.consumed.empty() || !step.branches.empty() || next.consumed != step.produced)
        return false;
    return next.timing.delay ? next.timing.infiniteServers && !step.timing.delay : !next.branches.empty();
}

/// By place, how many arcs lead to it.
std::vector<int> fillersOf(const std::vector<Step>& steps, int places) {
    std::vector<int> fillers(places);
    for (const Step& step : steps) {
        for (const auto& [place, amount] : step.produced) ++fillers[place];
        for (const Step::Branch& branch : step.branches)
            for (const auto& [place, amount] : branch.produced) ++fillers[place];
    }
    return fillers;
}

/// A start, a wait and a draw that follow one another become one step, which then holds what its start takes and its
/// end gives back.
void joinSequences(Steps& steps, const Net& net) {
    const auto users = usersOf(steps.list, count(net.places));
    const std::vector<int> fillers = fillersOf(steps.list, count(net.places));
    for (Step& step : steps.list)
        while (step.produced.size() == 1) {
            const int place = step.produced.begin()->first;
            if (fillers[place] != 1 || users[place].size() != 1 || net.places[place].marking != 0) break;
            Step& next = *users[place][0];
            if (!continues(step, next)) break;
            if (next.timing.delay) step.timing = {next.timing.delay, true, {}, {}, step.timing.priority};
            step.produced = std::exchange(next.produced, {});
            step.branches = std::exchange(next.branches, {});
            steps.innerPlaces.insert(place);
        }
    std::erase_if(steps.list, [&](const Step& step) {
        return step.consumed.size() == 1 && steps.innerPlaces.contains(step.consumed.begin()->first);
    });
}

} // namespace

Tokens takeShared(Tokens& first, Tokens& second) {
    Tokens shared;
    for (const auto& [place, amount] : first)
        if (second.contains(place)) shared[place] = std::min(amount, second.at(place));
    for (Tokens* tokens : {&first, &second})
        for (const auto& [place, amount] : shared) {
            tokens->at(place) -= amount;
            if (tokens->at(place) == 0) tokens->erase(place);
        }
    return shared;
}

Steps stepsOf(Net& net) {
    replaceCapacities(net);
    Steps steps{withFreeChoicesJoined(net)};
    const auto users = usersOf(steps.list, count(net.places));
    for (int place = 0; place < count(users); ++place)
        if (users[place].size() > 1) checkConflict(net, place, users[place]);
    joinSequences(steps, net);
    return steps;
}

} // namespace hm::petri
