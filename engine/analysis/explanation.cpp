#include "engine/analysis/explanation.h"

namespace hm {
namespace {

/// The fed classes on one side of a certificate.
struct Side {
    std::string names;
    bool plural = false;
    Rational rate;
};

Side sideOf(const Problem& problem, const Vector& y, int sign) {
    SparseVector terms;
    Strings names;
    for (int v = 0; v < problem.classes(); ++v) {
        if (!problem.fed(v) || sgn(y[v]) != sign) continue;
        terms.push_back({v, abs(y[v])});
        names.push_back(problem.classNames[v]);
    }
    const bool plain = std::ranges::all_of(terms, [](const Entry& term) { return term.value == 1; });
    return {plain ? listed(names) : linearText(terms, problem.classNames, 6), plain && names.size() > 1,
            dot(problem.rates, terms)};
}

struct Mistake {
    int item;
    std::string text;
};

std::vector<Mistake> mistakesIn(const Problem& problem) {
    std::vector<Mistake> mistakes;
    const Columns rows = transposed(problem.columns, problem.classes());
    for (int v = 0; v < problem.classes(); ++v) {
        const bool consumed = std::ranges::any_of(rows[v], [](const Entry& arc) { return arc.value > 0; });
        const bool made = std::ranges::any_of(rows[v], [](const Entry& arc) { return arc.value < 0; });
        const std::string& name = problem.classNames[v];
        if (rows[v].empty())
            mistakes.push_back({v, format("{} is in no hyperedge.", name)});
        else if (!consumed)
            mistakes.push_back({v, format("{} is produced, but nothing takes it away.", name)});
        else if (!made && !problem.fed(v))
            mistakes.push_back({v, format("{} is needed, but it never arrives and nothing makes it.", name)});
    }
    return mistakes;
}

std::string explainCertificate(const Problem& problem, const Verdict& verdict) {
    const Side surplus = sideOf(problem, verdict.certificate, 1);
    const Side partners = sideOf(problem, verdict.certificate, -1);
    const Strings numbers = readableTogether({surplus.rate, partners.rate, verdict.growthRate});
    const std::string arrives =
        format("{} {} {}", surplus.names, surplus.plural ? "arrive at a total rate of" : "arrives at rate", numbers[0]);
    if (verdict.stability == Stability::Overloaded) {
        const std::string relief = partners.names.empty()
                                       ? format("nothing can take {} away for good", surplus.plural ? "them" : "it")
                                       : format("{} can take away only {}", partners.names, numbers[1]);
        return format("{}, but {}: the queues grow by at least {} per unit of time.", arrives, relief, numbers[2]);
    }
    const std::string knifeEdge = format("{}, and {} can take away exactly that and no more", arrives, partners.names);
    if (verdict.stability == Stability::Critical)
        return knifeEdge + ": nothing pulls a chance surplus back, so the queues grow like √t.";
    return knifeEdge + ". The two sides arrive in step, so the queues can stay bounded, but an initial imbalance can "
                       "last for ever.";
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
    if (verdict.stabilisable())
        return "The hyperedges can take away all that arrives, with room to spare for every class: a good policy keeps "
               "the queues bounded.";
    Strings sentences;
    for (const auto& [v, text] : mistakesIn(problem))
        if (verdict.certificate[v] != 0 && sentences.size() < 3) sentences.push_back(text);
    sentences.push_back(explainCertificate(problem, verdict));
    return join(sentences, " ");
}

std::vector<Warning> remarksOn(const Problem& problem, const Verdict& verdict, const Stop& stop) {
    std::vector<Warning> remarks;
    if (!problem.exact && tooCloseToCall(problem, verdict, stop))
        remarks.push_back({"The verdict is too close to call: the model holds an irrational number, and is within "
                           "10⁻²⁰ of the boundary."});
    for (const auto& [v, text] : mistakesIn(problem)) remarks.push_back({text, problem.classIds[v]});
    Strings idle;
    Id first = 0;
    for (int e = problem.edges() - 1; e >= 0 && verdict.solvable() && !isZero(problem.rates); --e) {
        if (verdict.matchingRates[e] > 0 || problem.columns[e].empty()) continue;
        idle.push_back(problem.edgeNames[e]);
        first = problem.edgeIds[e];
    }
    std::ranges::reverse(idle);
    if (!idle.empty())
        remarks.push_back({format("{} {} not usable: no way of matching all that arrives includes {}.", listed(idle),
                                  idle.size() > 1 ? "are" : "is", idle.size() > 1 ? "them" : "it"),
                           first});
    return remarks;
}

} // namespace hm
