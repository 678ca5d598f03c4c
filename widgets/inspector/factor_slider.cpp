#include "widgets/inspector/factor_slider.h"

#include "widgets/common/text.h"

#include <QMouseEvent>
#include <QPainter>
#include <QStyle>
#include <QTimer>

namespace hm {
namespace {

/// The least of 1, 2 or 5 times a power of ten that is at least `value`.
Rational roundUp(const Rational& value) {
    Rational power = 1;
    while (power > value) power /= 10;
    while (power * 10 <= value) power *= 10;
    for (const int leading : {1, 2, 5})
        if (power * leading >= value) return power * leading;
    return power * 10;
}

} // namespace

FactorSlider::FactorSlider(Workspace& workspace, Factor factor)
    : QSlider(Qt::Horizontal), workspace_(workspace), factor_(factor) {
    setAccessibleName(tr("Slider for %1").arg(qs(factor.label(workspace.document.model()))));
    setFocusPolicy(Qt::StrongFocus);
    setMinimumHeight(QSlider::sizeHint().height() + 9);
    workspace.changes().watch(Change::Model, this, &FactorSlider::follow);
    workspace.changes().watch(Change::Analysis, this, &FactorSlider::findBand);
    connect(this, &QSlider::valueChanged, this, &FactorSlider::edit);
    follow();
}

bool FactorSlider::exists() const {
    const Model& model = workspace_.document.model();
    return findById(model.classes, factor_.id) || findById(model.parameters, factor_.id) ||
           findById(model.sources, factor_.id);
}

bool FactorSlider::countsUnits() const {
    const Problem& problem = workspace_.document.problem();
    return std::ranges::any_of(problem.resources, [&](int v) { return problem.classIds[v] == factor_.id; });
}

void FactorSlider::chooseSpan(const Rational& value) {
    const Document& document = workspace_.document;
    const Parameter* parameter = findById(document.model().parameters, factor_.id);
    const auto limit = [&](const std::optional<Number>& typed) {
        return typed ? std::optional(evaluate(typed->text, document.problem().parameters).number) : std::nullopt;
    };
    const auto least = parameter ? limit(parameter->min) : std::nullopt;
    const auto most = parameter ? limit(parameter->max) : std::nullopt;
    // The scale stays while the value is well on it, so that the handle does not jump after a drag.
    const bool fits =
        span_.from < span_.to && value >= span_.from && value < span_.to && (value == 0 || 30 * abs(value) >= span_.to);
    if (fits && !least && !most) return;
    const Rational usual = value != 0 ? Rational(abs(value)) : largestMagnitude(toSparse(document.problem().rates));
    const Rational reach =
        std::max<Rational>(roundUp(usual > 0 ? Rational(2 * usual) : Rational(2)), countsUnits() ? 10 : 0);
    span_ = {std::min(value, least.value_or(value < 0 ? Rational(-reach) : Rational(0))),
             std::max(value, most.value_or(fits ? span_.to : reach))};
    if (span_.to <= span_.from) span_.to = span_.from + reach;
    bandFor_.reset();
}

void FactorSlider::placeHandle(const Rational& value) {
    following_ = true;
    step_ = std::max<Rational>(roundUp((span_.to - span_.from) / 200), countsUnits() ? 1 : 0);
    setRange(0, static_cast<int>(toDouble(floorOf((span_.to - span_.from) / step_))));
    setPageStep(10);
    setValue(qRound(toDouble((value - span_.from) / step_)));
    following_ = false;
}

/// A boundary a little beyond the scale is worth a longer one.
void FactorSlider::reachTo(const Rational& boundary) {
    const Rational value = factor_.value(workspace_.document.model(), workspace_.document.problem());
    if (boundary < span_.to || boundary > 8 * value) return;
    span_.to = roundUp(boundary * 11 / 10);
    placeHandle(value);
}

void FactorSlider::follow() {
    if (!exists()) return;
    if (dragging_ && workspace_.document.previewing()) return;
    const Rational value = factor_.value(workspace_.document.model(), workspace_.document.problem());
    if (!dragging_) chooseSpan(value);
    placeHandle(value);
    findBand();
}

void FactorSlider::findBand() {
    const Snapshot& now = workspace_.document.snapshot();
    if (dragging_ || bandFor_ == now.problem || !isVisible() || !exists()) return;
    const bool allKnown = workspace_.analyser.current(Analysis::Stage::Ranges) != nullptr;
    if (visibleRegion().isEmpty() && !allKnown) return; // those on screen go first
    std::optional<SolvableStretches> known;
    if (const ItemClass* item = findById(now.model->classes, factor_.id);
        item && !countsUnits()) { // the analysis already works these out
        const auto v = static_cast<int>(item - now.model->classes.data());
        const Analysis* analysis = workspace_.analyser.withRangeOf(v);
        if (!analysis) return;
        known = SolvableStretches{.notation = now.problem->notation};
        if (const auto& range = analysis->rangesAsDrawn()[v]) {
            if (range->high) reachTo(*range->high);
            known->parts = {{range->low, range->high.value_or(std::max(span_.to, range->low))}};
        }
    }
    bandFor_ = now.problem;
    if (known && !now.problem->leaky() && workspace_.analyser.current()->verdict.provedStabilisable()) {
        job_.cancel();
        showBand(*known, known->parts);
        return;
    }
    job_.start(
        [this, known, model = now.model, factor = factor_, span = span_](const Stop& stop, const Job::Post& post) {
            const SolvableStretches found = known ? *known : solvableStretches(*model, factor, span, {}, stop);
            post([this, found, bounded = boundedStretches(*model, factor, found, stop)] { showBand(found, bounded); });
        });
}

void FactorSlider::showBand(const SolvableStretches& found, const std::vector<Stretch>& bounded) {
    band_ = found.parts;
    bounded_ = bounded;
    setToolTip(plainToolTip(bandText(found)));
    update();
}

QString FactorSlider::bandText(const SolvableStretches& found) const {
    const QString band = qs(found.text(band_));
    if (!workspace_.document.problem().leaky()) {
        if (band_.empty()) return tr("Overloaded at every value on this scale.");
        return (bounded_ == band_ ? tr("Stabilisable inside %1.") : tr("At best balanced or critical, for %1."))
            .arg(band);
    }
    if (band_.empty()) return tr("Even with the losses, a queue grows at every value on this scale.");
    if (bounded_ == band_) return tr("Bounded, with the losses, inside %1.").arg(band);
    const QString undecided =
        tr("Amber: it depends on how long items wait. Outside %1, a queue grows under every policy.").arg(band);
    return bounded_.empty()
               ? undecided
               : tr("Green: bounded, with the losses, inside %1. ").arg(qs(found.text(bounded_))) + undecided;
}

void FactorSlider::edit(int position) {
    if (following_ || !exists()) return;
    Document& document = workspace_.document;
    const QString name = tr("Change %1").arg(qs(factor_.label(document.model())));
    Rational value = span_.from + step_ * position;
    // A drag catches on the boundary, which is the value most worth hitting exactly.
    for (const auto& [from, to] : band_)
        for (const Rational& end : {from, to})
            if (dragging_ && !countsUnits() && abs(value - end) <= step_ && end.get_den() < 10000) value = end;
    const Edit change = [&](Model& model) { factor_.set(model, value); };
    if (dragging_)
        document.preview(name, change);
    else if (!document.apply(name, change, this))
        follow();
}

double FactorSlider::handleWidth() const {
    return style()->pixelMetric(QStyle::PM_SliderLength, nullptr, this);
}

void FactorSlider::paintEvent(QPaintEvent* event) {
    // It may just have been scrolled into view.
    if (bandFor_ != workspace_.document.snapshot().problem) QTimer::singleShot(0, this, &FactorSlider::findBand);
    QSlider::paintEvent(event);
    QPainter painter(this);
    const auto place = [&](const Rational& value) {
        return handleWidth() / 2 +
               (width() - handleWidth()) * std::clamp(toDouble((value - span_.from) / step_) / maximum(), 0.0, 1.0);
    };
    const Theme theme = Theme::of(palette());
    for (const auto& [parts, colour] : {std::pair(&band_, theme.warning), std::pair(&bounded_, theme.good)})
        for (const auto& [from, to] : *parts)
            if (from <= span_.to && to >= span_.from)
                painter.fillRect(QRectF(place(from) - 1, height() - 4, place(to) - place(from) + 2, 4), colour);
}

void FactorSlider::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) return;
    dragging_ = true;
    // A press on the handle itself changes nothing until it moves.
    const double handle = handleWidth() / 2 + (width() - handleWidth()) * value() / maximum();
    if (std::abs(event->position().x() - handle) > handleWidth() / 2) mouseMoveEvent(event);
}

void FactorSlider::mouseMoveEvent(QMouseEvent* event) {
    if (dragging_)
        setValue(qRound(maximum() * (event->position().x() - handleWidth() / 2) / (width() - handleWidth())));
}

void FactorSlider::mouseReleaseEvent(QMouseEvent*) {
    if (!std::exchange(dragging_, false)) return;
    workspace_.document.commitPreview();
    follow();
}

void FactorSlider::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape && std::exchange(dragging_, false))
        workspace_.document.cancelPreview();
    else
        QSlider::keyPressEvent(event);
}

void FactorSlider::wheelEvent(QWheelEvent* event) {
    hasFocus() ? QSlider::wheelEvent(event) : event->ignore();
}

} // namespace hm
