#pragma once

#include "engine/analysis/analysis.h"
#include "widgets/document/analyser.h"
#include "widgets/drawing/diagram_painter.h"

namespace hm {

/// What the analysis shows on the drawing: a certificate, a recipe, rates, or the reduced hypergraph.
class Spotlight {
public:
    Spotlight(Document& document, Analyser& analyser) : document_(document), analyser_(analyser) {}

    void follow(Changes changes);

    [[nodiscard]] const Highlight& highlight() const { return highlight_; }
    void showRecipe(const MatchingType* type);
    /// The certificate, or for a stabilisable model the matching rates that prove it. It follows edits.
    void setShowingWhy(bool on);
    [[nodiscard]] bool showingWhy() const { return why_; }
    void setShowingRates(bool on);
    [[nodiscard]] bool showingRates() const { return rates_; }
    [[nodiscard]] std::map<Id, QString> captions() const;

    void setShowingReduced(bool on);
    [[nodiscard]] bool showingReduced() const { return reducedWanted_; }
    /// While exploring, the reduced hypergraph is shown and a click on an arc toggles it in the support.
    void setExploring(bool on);
    [[nodiscard]] bool exploring() const { return exploring_; }
    /// While this is on, the canvas shows only what is round the selected class or hyperedge.
    void setShowingNeighbourhood(bool on);
    [[nodiscard]] bool showingNeighbourhood() const { return near_.has_value(); }
    /// What the canvas shows in place of the model, or null. The reduced hypergraph's hyperedges are the reduction's
    /// types, in order.
    [[nodiscard]] const Snapshot* substitute() const {
        const auto& shown = reduced_ ? reduced_ : near_;
        return shown ? &*shown : nullptr;
    }

    /// Of the analyser's current reduction.
    [[nodiscard]] const Support& support() const { return support_; }
    void setSupport(Support support);
    void toggleArc(ArcId arc);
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
    bool why_ = false;
    bool rates_ = false;
    bool reducedWanted_ = false;
    bool exploring_ = false;
    std::optional<Snapshot> reduced_;
    std::optional<Snapshot> near_;
    Id centre_ = 0;
    Support support_;
    PairRates assignment_;
};

} // namespace hm
