#pragma once

#include "engine/analysis/factor.h"
#include "widgets/document/workspace.h"

#include <QSlider>

namespace hm {

/// Varies a rate or a parameter. A band under it shows where the model is stabilisable. One drag is one undo
/// step, and Escape puts the value back.
class FactorSlider : public QSlider {
public:
    FactorSlider(Workspace& workspace, Factor factor);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void showEvent(QShowEvent*) override { findBand(); }

private:
    void placeHandle(const Rational& value);
    void reachTo(const Rational& boundary);
    void follow();
    void findBand();
    void showBand(const SolvableStretches& found, const std::vector<Stretch>& bounded);
    [[nodiscard]] QString bandText(const SolvableStretches& found) const;
    void chooseSpan(const Rational& value);
    void edit(int position);
    [[nodiscard]] bool exists() const;
    /// Those of a resource, which are whole.
    [[nodiscard]] bool countsUnits() const;
    [[nodiscard]] double handleWidth() const;

    Workspace& workspace_;
    Factor factor_;
    Stretch span_{0, 0};
    Rational step_ = 1;
    /// Where the model is not overloaded, and the parts of that on which its queues can be kept bounded.
    std::vector<Stretch> band_;
    std::vector<Stretch> bounded_;
    bool dragging_ = false;
    bool following_ = false;
    std::shared_ptr<const Problem> bandFor_;
    Job job_;
};

} // namespace hm
