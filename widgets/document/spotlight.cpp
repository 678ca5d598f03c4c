#include "widgets/document/spotlight.h"

#include "engine/model/colours.h"
#include "widgets/common/text.h"
#include "widgets/document/neighbourhood.h"

namespace hm {
namespace {

/// The fed classes where they are drawn, and each type where its hyperedge is, or among its classes.
Snapshot reducedDrawing(const Model& model, const Reduction& reduction) {
    const Problem& reduced = reduction.reduced;
    Model drawing{.lastId = model.lastId};
    const auto indexOf = indexById(model.classes);
    for (const Id id : reduced.classIds) {
        const int v = indexOf.at(id);
        drawing.classes.push_back({.id = id,
                                   .name = model.classes[v].name,
                                   .position = model.classes[v].position,
                                   .colour = classColour(model, v)});
    }
    for (int t = 0; t < reduced.edges(); ++t) {
        const SparseVector& counts = reduction.types[t].counts;
        Hyperedge type{.id = counts.size() == 1 ? reduced.edgeIds[t] : drawing.newId(), .name = reduced.edgeNames[t]};
        Point centre;
        for (const Entry& part : counts) {
            const Point at = model.hyperedges[part.index].position.value_or(Point());
            centre = {centre.x + at.x / count(counts), centre.y + at.y / count(counts)};
        }
        type.position = counts.size() == 1 ? centre : clearOfOthers(drawing, centre);
        for (const auto& [v, weight] : reduced.columns[t])
            type.arcs.push_back({reduced.classIds[v], Number::typed(readable(weight))});
        drawing.hyperedges.push_back(std::move(type));
    }
    return {std::make_shared<const Model>(std::move(drawing)), std::make_shared<const Problem>(reduced)};
}

/// The classes that the certificate weighs, the hyperedges that take their surplus, and those that pass a shortage on.
Highlight certificateOf(const Problem& problem, const Vector& y) {
    Highlight highlight;
    if (y.empty()) return highlight;
    for (const auto& [v, weight] : toSparse(y)) {
        highlight.parts.insert(problem.classIds[v]);
        highlight.badges[problem.classIds[v]] = qs((weight > 0 ? "+" : "−") + readable(abs(weight)));
    }
    for (int e = 0; e < problem.edges(); ++e)
        if (std::ranges::any_of(problem.columns[e], [&](const Entry& arc) {
                return y[arc.index] > 0 || (y[arc.index] < 0 && dot(y, problem.columns[e]) == 0);
            }))
            highlight.parts.insert(problem.edgeIds[e]);
    for (const auto& [e, process] : problem.processes)
        if (std::ranges::any_of(process.holds, [&](const Entry& held) { return y[held.index] != 0; }))
            highlight.parts.insert(problem.edgeIds[e]);
    return highlight;
}

Support supportOf(const Problem& reduced, const std::set<ArcId>& piles) {
    Support support = emptySupport(reduced);
    for (int e = 0; e < reduced.edges(); ++e)
        for (int k = 0; k < count(support[e]); ++k)
            support[e][k] = piles.contains({reduced.edgeIds[e], reduced.classIds[reduced.columns[e][k].index]});
    return support;
}

bool sameShape(const Support& a, const Support& b) {
    return std::ranges::equal(a, b, {}, &std::vector<bool>::size, &std::vector<bool>::size);
}

} // namespace

void Spotlight::follow(Changes changes) {
    if (changes.testFlag(Change::Replaced)) {
        chosen_ = {.rates = chosen_.rates};
        near_.reset();
    }
    if (changes.testFlag(Change::Problem)) {
        recipe_ = {};
        assignment_.clear();
    }
    if (changes.testAnyFlags(Change::Problem | Change::Analysis)) refresh();
    if (near_ && changes.testAnyFlags(Change::Model | Change::Selection))
        followSelection(changes.testFlag(Change::Model));
}

void Spotlight::followSelection(bool edited) {
    const Ids& selected = document_.selection().parts;
    const Id before = centre_;
    if (selected.size() == 1 && !findById(document_.model().sources, *selected.begin())) centre_ = *selected.begin();
    if (centre_ == before && !edited) return;
    near_ = neighbourhoodOf(document_.snapshot(), centre_);
    document_.changes().announce(Change::Spotlight);
}

void Spotlight::setShowingNeighbourhood(bool on) {
    near_.reset();
    centre_ = 0;
    if (on) {
        chosen_.reduced = chosen_.exploring = false;
        followSelection(true);
    }
    refresh();
}

void Spotlight::refresh(Changes others) {
    const Analysis* verdict = analyser_.current();
    const Analysis* reduction = analyser_.current(Analysis::Stage::Reduction);
    if (reduction) {
        const Problem& reduced = reduction->reduction.reduced;
        if (const auto piles = std::exchange(chosen_.pilesWanted, std::nullopt)) {
            chosen_.support = supportOf(reduced, *piles);
            chosen_.supportChosen = true;
            assignment_.clear();
            others |= Change::Support;
        } else if (!sameShape(chosen_.support, emptySupport(reduced))) {
            chosen_.support = emptySupport(reduced);
            chosen_.supportChosen = false;
        }
    }
    if (!chosen_.reduced && !chosen_.exploring)
        reduced_.reset();
    else if (reduction)
        reduced_ = reducedDrawing(document_.model(), reduction->reduction);
    if (reduced_) near_.reset();

    // While an analysis is on its way the last highlight stays, so that dragging a slider does not make it blink.
    if (!chosen_.why)
        highlight_ = reduced_ ? Highlight() : recipe_;
    else if (verdict)
        highlight_ = certificateOf(document_.problem(), verdict->verdictToProve().certificate);
    highlight_.piles.clear();
    highlight_.assigned.clear();
    if (showingSupport() && reduced_ && sameShape(chosen_.support, emptySupport(*reduced_->problem)))
        markSupport(*reduced_);
    document_.changes().announce(others | Change::Spotlight);
}

void Spotlight::markSupport(const Snapshot& reduced) {
    constexpr int mostTypesForEveryRate = 12;
    const Problem& problem = *reduced.problem;
    const bool rated = std::ranges::equal(assignment_, chosen_.support, {}, &Vector::size, &std::vector<bool>::size);
    const PairRates drifts = rated ? driftsOf(problem, assignment_) : PairRates();
    for (int t = 0; t < problem.edges(); ++t)
        for (int k = 0; k < count(chosen_.support[t]); ++k) {
            const ArcId arc{reduced.model->hyperedges[t].id, problem.classIds[problem.columns[t][k].index]};
            if (chosen_.support[t][k])
                highlight_.piles[arc] = rated ? std::optional(toDouble(drifts[t][k])) : std::nullopt;
            if (rated && (chosen_.support[t][k] || problem.edges() <= mostTypesForEveryRate))
                highlight_.assigned[arc] = toDouble(assignment_[t][k]);
        }
}

void Spotlight::showAssignment(PairRates rates) {
    assignment_ = std::move(rates);
    refresh();
}

void Spotlight::showRecipe(const MatchingType* type) {
    recipe_ = {};
    const Problem& problem = document_.problem();
    for (const auto& [e, times] : type ? type->counts : SparseVector()) {
        recipe_.parts.insert(problem.edgeIds[e]);
        recipe_.badges[problem.edgeIds[e]] = qs("×" + readable(times));
        for (const Entry& arc : problem.columns[e]) recipe_.parts.insert(problem.classIds[arc.index]);
    }
    if (type) chosen_.why = chosen_.reduced = false;
    refresh();
}

std::map<Id, QString> Spotlight::captions() const {
    std::map<Id, QString> captions;
    const Analysis* analysis = analyser_.latest();
    const bool incidence = chosen_.exploring && chosen_.condition == 3;
    if (!analysis ||
        !(chosen_.rates || incidence || (chosen_.why && analysis->verdict.stabilisable() && !analysis->losses)))
        return captions;
    const Vector& rates = reduced_ ? analysis->reduction.verdict.matchingRates : analysis->verdict.matchingRates;
    const auto& edges = (reduced_ ? reduced_->model : analyser_.subject().model)->hyperedges;
    const auto& ranges = analysis->structure.matchingRanges;
    const Notation notation = chosen_.why ? Notation::Fractions : document_.problem().notation; // a proof stays exact
    for (int e = 0; e < count(rates) && rates.size() == edges.size(); ++e) {
        // One solution is the proof of the verdict, but as a prediction it would mislead.
        const bool ranged = ranges && !chosen_.why && !reduced_ && (*ranges)[e].high != (*ranges)[e].low;
        captions[edges[e].id] =
            qs(ranged ? "λ " + rangeText((*ranges)[e], notation) : equation("λ", rates[e], notation));
    }
    return captions;
}

void Spotlight::setShowingWhy(bool on) {
    chosen_.why = on;
    refresh();
}

void Spotlight::setShowingRates(bool on) {
    chosen_.rates = on;
    refresh();
}

void Spotlight::setShowingReduced(bool on) {
    chosen_.reduced = on;
    refresh();
}

void Spotlight::setExploring(bool on) {
    chosen_.exploring = on;
    chosen_.why = chosen_.why && !on;
    refresh();
}

void Spotlight::setSupport(Support support) {
    if (support != chosen_.support) assignment_.clear();
    chosen_.support = std::move(support);
    chosen_.supportChosen = true;
    refresh(Change::Support);
}

void Spotlight::suggestSupport(Support support) {
    if (chosen_.supportChosen || support == chosen_.support) return;
    assignment_.clear();
    chosen_.support = std::move(support);
    refresh(Change::Support);
}

void Spotlight::choosePiles(std::set<ArcId> piles) {
    chosen_.pilesWanted = std::move(piles);
    refresh();
}

void Spotlight::showCondition(int number) {
    if (std::exchange(chosen_.condition, number) != number) assignment_.clear();
    chosen_.exploring = true;
    chosen_.why = false;
    refresh(Change::Support);
}

void Spotlight::restore(Choices choices) {
    chosen_ = std::move(choices);
    assignment_.clear();
    refresh(Change::Support);
}

void Spotlight::toggleArc(ArcId arc) {
    if (!reduced_ || !analyser_.current(Analysis::Stage::Reduction)) return;
    const int t = indexById(reduced_->model->hyperedges).at(arc.edge);
    const auto& arcs = reduced_->model->hyperedges[t].arcs;
    Support support = chosen_.support;
    support[t][findByItem(arcs, arc.item) - arcs.data()].flip();
    setSupport(std::move(support));
}

bool Spotlight::dismiss() {
    const bool wasLit = chosen_.why || chosen_.reduced || chosen_.exploring || !recipe_.empty() || near_;
    near_.reset();
    chosen_.why = chosen_.reduced = chosen_.exploring = false;
    showRecipe(nullptr);
    return wasLit;
}

} // namespace hm
