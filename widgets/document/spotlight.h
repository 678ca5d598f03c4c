#pragma once

#include "engine/analysis/analysis.h"
#include "widgets/document/analyser.h"
#include "widgets/drawing/diagram_painter.h"

namespace hm {

/// What the analysis shows on the drawing: a certificate, a recipe, rates, or the reduced hypergraph.
class Spotlight {
public:
    /// What the user has asked to see.
    struct Choices {
        bool why = false;
        bool rates = false;
        bool reduced = false;
        bool exploring = false;
        /// Which of the three conditions is being explored, from 1.
        int condition = 1;
        /// Of the analyser's current reduction.
        Support support;
        /// If not, the support is only a suggestion, and another may replace it.
        bool supportChosen = false;
        /// A support that is waiting for the reduction.
        std::optional<std::set<ArcId>> pilesWanted;
    };

    Spotlight(Document& document, Analyser& analyser) : document_(document), analyser_(analyser) {}

    void follow(Changes changes);

    [[nodiscard]] const Highlight& highlight() const { return highlight_; }
    [[nodiscard]] const Choices& choices() const { return chosen_; }
    void restore(Choices choices);
    void showRecipe(const MatchingType* type);
    /// The certificate, or for a stabilisable model the matching rates that prove it. It follows edits.
    void setShowingWhy(bool on);
    [[nodiscard]] bool showingWhy() const { return chosen_.why; }
    void setShowingRates(bool on);
    [[nodiscard]] bool showingRates() const { return chosen_.rates; }
    [[nodiscard]] std::map<Id, QString> captions() const;

    void setShowingReduced(bool on);
    [[nodiscard]] bool showingReduced() const { return chosen_.reduced; }
    /// While exploring, the reduced hypergraph is shown: with a support under Conditions 1 and 2, and with its matching
    /// rates under Condition 3.
    void setExploring(bool on);
    [[nodiscard]] bool exploring() const { return chosen_.exploring; }
    void showCondition(int number);
    /// A click on an arc then toggles it in the support.
    [[nodiscard]] bool showingSupport() const { return chosen_.exploring && chosen_.condition < 3; }
    /// While this is on, the canvas shows only what is round the selected class or hyperedge.
    void setShowingNeighbourhood(bool on);
    [[nodiscard]] bool showingNeighbourhood() const { return near_.has_value(); }
    /// What the canvas shows in place of the model, or null. The reduced hypergraph's hyperedges are the reduction's
    /// types, in order.
    [[nodiscard]] const Snapshot* substitute() const {
        const auto& shown = reduced_ ? reduced_ : near_;
        return shown ? &*shown : nullptr;
    }

    [[nodiscard]] const Support& support() const { return chosen_.support; }
    void setSupport(Support support);
    /// Unless the user has chosen one.
    void suggestSupport(Support support);
    void choosePiles(std::set<ArcId> piles);
    void toggleArc(ArcId arc);
    [[nodiscard]] bool hasAssignment() const { return !assignment_.empty(); }
    /// Writes these rates, and their drifts, on the arcs, until the support or the model changes.
    void showAssignment(PairRates rates);

    /// Back to the plain drawing. False if it was plain already.
    bool dismiss();

private:
    void refresh(Changes others = {});
    void followSelection(bool edited);
    void markSupport(const Snapshot& reduced);

    Document& document_;
    Analyser& analyser_;
    Highlight highlight_;
    Highlight recipe_;
    Choices chosen_;
    std::optional<Snapshot> reduced_;
    std::optional<Snapshot> near_;
    Id centre_ = 0;
    PairRates assignment_;
};

} // namespace hm
