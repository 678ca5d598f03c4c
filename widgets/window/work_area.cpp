#include "widgets/window/work_area.h"

#include "widgets/common/layouts.h"
#include "widgets/window/pages.h"

#include <QEvent>
#include <QLayout>
#include <QSettings>
#include <QTimer>

namespace hm {

WorkArea::WorkArea(QWidget* drawing, QWidget* canvas, Pages& pages) : canvas_(canvas), pages_(pages) {
    setObjectName("down");
    addWidget(drawing);
    addWidget(column({&pages.area()})); // a splitter within a splitter would set its own limits
    setChildrenCollapsible(false);
    resetShares();
    connect(&pages, &Pages::changed, this, [this] {
        if (enlarged() || usualArrangement() == arrangement_) return;
        noteShare();
        arrange(usualArrangement());
    });
}

WorkArea::Arrangement WorkArea::usualArrangement() const {
    if (pages_.folded()) return Arrangement::Folded;
    return pages_.current() == Page::Conditions && !pages_.sideBySide() ? Arrangement::Beside : Arrangement::Below;
}

void WorkArea::noteShare() {
    if (const QList<int> now = sizes(); isVisible() && arrangement_ <= Arrangement::Beside && now[1] > 0)
        shares_[static_cast<int>(arrangement_)] = 1.0 * now[1] / (now[0] + now[1]);
}

void WorkArea::arrange(Arrangement arrangement) {
    arrangement_ = arrangement;
    const bool folded = arrangement == Arrangement::Folded;
    const bool beside = arrangement == Arrangement::Beside;
    setOrientation(beside ? Qt::Horizontal : Qt::Vertical);
    handle(1)->setEnabled(!folded && !enlarged());
    canvas_->setVisible(!enlarged());
    QWidget* drawing = widget(0);
    drawing->layout()->activate();
    drawing->setMaximumHeight(enlarged() ? drawing->minimumSizeHint().height() : QWIDGETSIZE_MAX);
    widget(1)->setMaximumHeight(QWIDGETSIZE_MAX);
    widget(1)->setMinimumHeight(pages_.foldedHeight() + (folded ? 0 : 155));
    if (folded) widget(1)->setMaximumHeight(pages_.foldedHeight());
    const int share = enlarged() ? 9999 : qRound(10000 * shares_[beside ? 1 : 0]);
    setSizes({10000 - share, share});
}

void WorkArea::setEnlarged(bool on) {
    noteShare();
    arrange(on ? Arrangement::Enlarged : usualArrangement());
}

void WorkArea::resetShares() {
    shares_ = {0.48, 0.58};
    arrange(usualArrangement());
}

void WorkArea::save(QSettings& settings) {
    noteShare();
    settings.setValue("shares/below", shares_[0]);
    settings.setValue("shares/beside", shares_[1]);
}

void WorkArea::restore(const QSettings& settings) {
    shares_ = {std::clamp(settings.value("shares/below", shares_[0]).toDouble(), 0.1, 0.9),
               std::clamp(settings.value("shares/beside", shares_[1]).toDouble(), 0.1, 0.9)};
    arrange(usualArrangement());
}

void WorkArea::changeEvent(QEvent* event) {
    QSplitter::changeEvent(event);
    if (event->type() != QEvent::FontChange) return;
    noteShare();
    QTimer::singleShot(0, this, [this] { arrange(arrangement_); }); // once the pages have the new font too
}

} // namespace hm
