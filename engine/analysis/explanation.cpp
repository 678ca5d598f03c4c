#include "engine/analysis/explanation.h"

#include "engine/analysis/losses.h"
#include "engine/analysis/workload.h"
#include "engine/model/timeline.h"

namespace hm {
namespace {

/// The fed classes on one side of a certificate.
struct Side {
    Strings classes;
    /// "a and b", or "2 × a + b".
    std::string sum;
    bool plural = false;
    Rational rate;
    /// Whether its weights can be written exactly in the user's notation.
    bool easyToRead = true;
};

Side sideOf(const Problem& problem, const Vector& y, int sign) {
    SparseVector terms;
    Side side;
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.fed(v) || sgn(y[v]) != sign) continue;
        terms.push_back({v, abs(y[v])});
        side.classes.push_back(problem.classNames[v]);
        side.easyToRead = side.easyToRead && problem.text(abs(y[v])) == readable(abs(y[v]));
    }
    const bool plain = std::ranges::all_of(terms, [](const Entry& term) { return term.value == 1; });
    side.sum = plain ? listed(side.classes) : linearText(terms, problem.classNames, 6);
    side.plural = plain && terms.size() > 1;
    side.rate = dot(problem.rates, terms);
    return side;
}

struct Mistake {
    int item;
    std::string text;
};

std::vector<Mistake> mistakesIn(const Problem& problem) {
    std::vector<Mistake> mistakes;
    // A mean can hide what a process takes and gives back, so those are looked at in full.
    Columns columns = problem.columns;
    for (const auto& [e, process] : problem.processes)
        for (const SparseVector& more : {process.needs(), scaled(added(process.meanMakes(), process.holds), -1)})
            columns.push_back(more);
    const Columns rows = transposed(columns, problem.classes());
    const std::optional<Problem> whileOpen = withRatesWhileOpen(problem);
    for (int v = 0; v < problem.classes(); ++v) {
        const bool consumed = std::ranges::any_of(rows[v], [](const Entry& arc) { return arc.value > 0; });
        const bool made = std::ranges::any_of(rows[v], [](const Entry& arc) { return arc.value < 0; });
        const std::string& name = problem.classNames[v];
        if (rows[v].empty())
            mistakes.push_back({v, format("{} is in no hyperedge.", name)});
        else if (!consumed && !problem.leaky(v))
            mistakes.push_back({v, format("{} is produced, but nothing takes it away.", name)});
        else if (!made && !problem.fed(v) && whileOpen && whileOpen->fed(v))
            mistakes.push_back({v, format("{} stops arriving for good, since its schedule has no period.", name)});
        else if (!made && !problem.fed(v))
            mistakes.push_back({v, format("{} is needed, but it never arrives and nothing makes it.", name)});
    }
    return mistakes;
}

/// "c arrives at rate 3, but a and b can take away only 2".
std::string imbalanceText(const Problem& problem, const Verdict& verdict, const Strings& numbers) {
    const Side surplus = sideOf(problem, verdict.certificate, 1);
    const Side partners = sideOf(problem, verdict.certificate, -1);
    const bool overloaded = !verdict.solvable();
    if (!surplus.easyToRead || !partners.easyToRead) {
        const bool several = surplus.classes.size() > 1;
        return format("{} {} {} {} can take {} away", listed(surplus.classes), several ? "arrive" : "arrives",
                      overloaded ? "faster than" : "exactly as fast as",
                      partners.classes.empty() ? "the hyperedges" : listed(partners.classes), several ? "them" : "it");
    }
    const std::string arrives =
        format("{} {} {}", surplus.sum, surplus.plural ? "arrive at a total rate of" : "arrives at rate", numbers[0]);
    if (!overloaded) return format("{}, and {} can take away exactly that and no more", arrives, partners.sum);
    if (partners.classes.empty())
        return format("{}, but nothing can take {} away for good", arrives, surplus.plural ? "them" : "it");
    return format("{}, but {} can take away only {}", arrives, partners.sum, numbers[1]);
}

/// Empty unless the verdict is critical for the noise of an outcome.
std::string wanderingText(const Problem& problem, const Verdict& verdict) {
    if (!verdict.planned || verdict.planned->tooNoisy.empty() || verdict.stability != Stability::Critical) return {};
    const int e = verdict.planned->tooNoisy[0];
    if (verdict.matchingRates[e] == 0) return {};
    Strings classes;
    for (const Entry& weight : toSparse(verdict.certificate)) classes.push_back(problem.classNames[weight.index]);
    return format("The outcomes of {} are random, and {} {} only on average", problem.edgeNames[e], listed(classes),
                  classes.size() > 1 ? "balance" : "is kept level");
}

std::string explainCertificate(const Problem& problem, const Verdict& verdict) {
    const Side surplus = sideOf(problem, verdict.certificate, 1);
    const Strings numbers = readableTogether(
        {surplus.rate, sideOf(problem, verdict.certificate, -1).rate, verdict.growthRate}, problem.notation);
    std::string imbalance =
        limitsToBlame(verdict).empty() ? wanderingText(problem, verdict) : overloadText(problem, verdict);
    const std::string stop = limitsToBlame(verdict).empty() ? ":" : ". So";
    if (imbalance.empty()) imbalance = imbalanceText(problem, verdict, numbers);
    if (verdict.stability == Stability::Balanced)
        return imbalance + ". The two sides arrive in step, so the queues can stay bounded, but an initial imbalance "
                           "can last for ever.";
    // With losses, only the classes that have none can grow, and the surplus of a certificate is always among those.
    const std::string grows = problem.leaky() && !surplus.classes.empty()
                                  ? format("the queue of {} grows", listed(surplus.classes, 4, "or"))
                                  : "the queues grow";
    if (!verdict.solvable())
        return format("{}{} {} by at least {} {}.", imbalance, stop,
                      problem.leaky() && surplus.classes.size() > 1 ? "together, their queues grow" : grows, numbers[2],
                      perUnit(problem.unit));
    // Items that are lost before they meet can make the growth linear.
    return format("{}{} nothing pulls a chance surplus back, {} {} {}like √t.", imbalance, stop,
                  stop == ":" ? "so" : "and", grows, problem.leaky() ? "at least " : "");
}

std::vector<Warning> impossibleIn(const Verdict& verdict) {
    return verdict.planned ? verdict.planned->planning.impossible : std::vector<Warning>();
}

bool tooCloseToCall(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    const Rational hair = largestMagnitude(toSparse(problem.rates)) / powerOfTen(20);
    if (!verdict.stabilisable()) return verdict.growthRate <= hair;
    for (int e = 0; e < problem.edges(); ++e)
        if (verdict.matchingRates[e] > 0 && verdict.matchingRates[e] * largestMagnitude(problem.columns[e]) <= hair)
            return true;
    // Columns that are parallel but for rounding span a sliver, in which every rate is a hair from the boundary.
    for (const int sign : {-1, 1}) {
        Problem nudged = problem;
        for (int v = 0; v < problem.classes(); ++v)
            if (problem.fed(v)) nudged.rates[v] *= 1 + fraction(sign * (1 + v * v % 97), 100 * powerOfTen(20));
        if (problem.classes() <= 50 && !decide(nudged, stop).stabilisable()) return true;
    }
    return false;
}

} // namespace

std::string linearText(const SparseVector& terms, const Strings& names, int most) {
    std::string text;
    for (int k = 0; k < count(terms); ++k) {
        if (k == most) return text + format(" … ({} more)", count(terms) - most);
        const auto& [index, value] = terms[k];
        if (value < 0)
            text += k == 0 ? "−" : " − ";
        else if (k > 0)
            text += " + ";
        if (abs(value) != 1) text += readable(abs(value)) + " × ";
        text += names[index];
    }
    return terms.empty() ? "0" : text;
}

std::string explain(const Problem& problem, const Verdict& verdict) {
    if (isZero(problem.rates))
        return "Nothing arrives, so no queue need grow. Give some classes a rate to get a verdict that says more.";
    if (verdict.stabilisable() && verdict.planned && !verdict.planned->planning.limits.empty())
        return "The hyperedges can take away all that arrives, with time to spare: a good policy keeps the queues "
               "bounded.";
    if (verdict.stabilisable())
        return "The hyperedges can take away all that arrives, with room to spare for every class: a good policy keeps "
               "the queues bounded.";
    Strings sentences;
    for (const Warning& warning : impossibleIn(verdict))
        if (sentences.size() < 3) sentences.push_back(warning.text);
    for (const auto& [v, text] : mistakesIn(problem))
        if (verdict.certificate[v] != 0 && sentences.size() < 3) sentences.push_back(text);
    sentences.push_back(explainCertificate(problem, verdict));
    return join(sentences, " ");
}

std::vector<Warning> remarksOn(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    std::vector<Warning> remarks = impossibleIn(verdict);
    const Problem drained = problem.exact ? Problem() : withOutlets(problem);
    if (const auto [judged, found] = witnessed(drained, verdict); !problem.exact && tooCloseToCall(judged, found, stop))
        remarks.push_back({"The verdict is too close to call: the model holds an irrational number, and is within "
                           "10⁻²⁰ of the boundary."});
    for (const auto& [v, text] : mistakesIn(problem)) remarks.push_back(about(problem.classIds[v], text));
    Strings idle;
    Id first = 0;
    for (int e = problem.edges() - 1; e >= 0 && verdict.solvable() && !isZero(problem.rates); --e) {
        if (verdict.matchingRates[e] > 0 || problem.columns[e].empty()) continue;
        idle.push_back(problem.edgeNames[e]);
        first = problem.edgeIds[e];
    }
    std::ranges::reverse(idle);
    if (!idle.empty() && !withRatesWhileOpen(problem)) // they may well be used until a source stops
        remarks.push_back(about(
            first, format("{} {} not usable: no way of {} includes {}.", listed(idle), idle.size() > 1 ? "are" : "is",
                          problem.leaky() ? "keeping the queues bounded" : "matching all that arrives",
                          idle.size() > 1 ? "them" : "it")));
    return remarks;
}

} // namespace hm
