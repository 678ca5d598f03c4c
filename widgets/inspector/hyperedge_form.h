#pragma once

#include "widgets/inspector/field.h"

#include <QCoreApplication>

class QFormLayout;

namespace hm {

/// Fills a form with the fields of a hyperedge. They outlive it, and keep only the document and ids.
class HyperedgeForm {
    Q_DECLARE_TR_FUNCTIONS(HyperedgeForm)

public:
    HyperedgeForm(Document& document, QFormLayout& form, const Hyperedge& edge)
        : document_(document), form_(form), edge_(edge) {}

    /// The form must be made again when this changes.
    static std::string shapeOf(const Document& document, const Hyperedge& edge);
    void build();

private:
    void addArcs(const std::vector<Arc>& arcs, int list);
    [[nodiscard]] QWidget* roleChoice(ArcId arc, const QString& name) const;
    /// For the hyperedge itself, or for what one of its outcomes makes.
    [[nodiscard]] QWidget* classPicker(int list) const;
    [[nodiscard]] Field* numberField(const QString& name, std::optional<Number> Hyperedge::* number,
                                     const QString& placeholder) const;
    void addDuration();
    void addOutcomes();
    void addOutcomeRows(int number);
    void addFormulas();

    Document& document_;
    QFormLayout& form_;
    const Hyperedge& edge_;
};

} // namespace hm
