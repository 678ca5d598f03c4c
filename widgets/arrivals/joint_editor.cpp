#include "engine/model/joint.h"
#include "engine/model/moments.h"
#include "widgets/arrivals/arrivals_panel.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QMouseEvent>
#include <QPainter>

namespace hm {
namespace {

using Cell = std::pair<int, int>;

/// One class's size runs across and the other's up. A stroke paints each cell that it enters once.
class JointGrid final : public QWidget {
public:
    JointGrid(Document& document, const QDoubleSpinBox& brush) : document_(document), brush_(brush) {
        setAccessibleName(tr("Joint distribution"));
        setStatusTip(tr("Drag to add to the rate of each pair of sizes; drag with the right button to clear. With the "
                        "keyboard: arrows, Enter and Delete."));
        setFocusPolicy(Qt::StrongFocus);
        setContextMenuPolicy(Qt::PreventContextMenu);
        setMinimumSize(16 * fontMetrics().height(), 17 * fontMetrics().height());
    }

    void showClasses(Id first, Id second) {
        if (stroke_) return;
        first_ = first;
        second_ = second;
        rates_ = jointRates(document_.model(), document_.problem(), first, second);
        update();
    }

protected:
    void paintEvent(QPaintEvent*) override {
        const Theme theme = Theme::of(palette());
        QPainter painter(this);
        Rational greatest;
        for (const auto& [cell, rate] : rates_) greatest = std::max(greatest, rate);
        for (int x = 0; x < jointSizes; ++x) {
            painter.setPen(theme.soft);
            painter.drawText(boxOf({x, -1}), Qt::AlignCenter, QString::number(x));
            painter.drawText(boxOf({-1, x}), Qt::AlignCenter, QString::number(x));
            for (int y = x == 0 ? 1 : 0; y < jointSizes; ++y) {
                const auto found = rates_.find({x, y});
                const double share =
                    found == rates_.end() || found->second == 0 ? 0 : 0.15 + 0.85 * toDouble(found->second / greatest);
                painter.fillRect(boxOf({x, y}).adjusted(1, 1, -1, -1), blend(theme.paper, theme.accent, share));
                painter.setPen(share > 0.6 ? theme.paper : theme.ink);
                if (share > 0)
                    painter.drawText(boxOf({x, y}), Qt::AlignCenter, qs(format("{:.2g}", toDouble(found->second))));
            }
        }
        painter.setPen(theme.ink);
        if (hasFocus()) painter.drawRect(boxOf(current_));
    }

    void mousePressEvent(QMouseEvent* event) override {
        erasing_ = event->button() == Qt::RightButton;
        stroke_.emplace();
        mouseMoveEvent(event);
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        const QSizeF side = boxOf({0, 0}).size();
        const Cell cell(static_cast<int>(std::floor(event->position().x() / side.width())) - 1,
                        jointSizes - 1 - static_cast<int>(std::floor(event->position().y() / side.height())));
        if (!stroke_ || std::min(cell.first, cell.second) < 0 || std::max(cell.first, cell.second) >= jointSizes ||
            !stroke_->insert(cell).second)
            return;
        paintCell(cell, erasing_);
        document_.preview(tr("Paint joint distribution"), edit());
    }

    void mouseReleaseEvent(QMouseEvent*) override {
        if (std::exchange(stroke_, std::nullopt)) document_.commitPreview();
    }

    bool event(QEvent* event) override {
        if (event->type() == QEvent::ShortcutOverride && (static_cast<QKeyEvent*>(event)->key() == Qt::Key_Delete ||
                                                          static_cast<QKeyEvent*>(event)->key() == Qt::Key_Return))
            event->accept();
        return QWidget::event(event);
    }

    void keyPressEvent(QKeyEvent* event) override {
        const int key = event->key();
        const auto moved = [&](int place, int less, int more) {
            return std::clamp(place + (key == more ? 1 : 0) - (key == less ? 1 : 0), 0, jointSizes - 1);
        };
        current_ = {moved(current_.first, Qt::Key_Left, Qt::Key_Right),
                    moved(current_.second, Qt::Key_Down, Qt::Key_Up)};
        if (key == Qt::Key_Escape && std::exchange(stroke_, std::nullopt)) document_.cancelPreview();
        if (key == Qt::Key_Return || key == Qt::Key_Delete) {
            paintCell(current_, key == Qt::Key_Delete);
            document_.apply(tr("Paint joint distribution"), edit());
        }
        update();
    }

private:
    /// Row and column −1 hold the labels.
    [[nodiscard]] QRectF boxOf(Cell cell) const {
        const QSizeF side = QSizeF(width() - 1, height() - 1) / (jointSizes + 1);
        return {QPointF((cell.first + 1) * side.width(), (jointSizes - 1 - cell.second) * side.height()), side};
    }

    void paintCell(Cell cell, bool erase) {
        current_ = cell;
        rates_[cell] = erase ? Rational(0) : Rational(rates_[cell] + roundToDigits(Rational(brush_.value()), 6));
        update();
    }

    [[nodiscard]] Edit edit() const {
        return [first = first_, second = second_, rates = rates_](Model& model) {
            setJointRates(model, first, second, rates);
        };
    }

    Document& document_;
    const QDoubleSpinBox& brush_;
    Id first_ = 0;
    Id second_ = 0;
    JointRates rates_;
    Cell current_{1, 1};
    std::optional<std::set<Cell>> stroke_;
    bool erasing_ = false;
};

class JointEditor final : public LazyPage {
public:
    explicit JointEditor(Document& document) : document_(document), grid_(new JointGrid(document, *brush_)) {
        brush_->setAccessibleName(tr("Rate that a stroke adds"));
        brush_->setRange(0.01, 1e6);
        brush_->setSingleStep(0.25);
        brush_->setValue(0.5);
        moments_->setTextFormat(Qt::RichText);
        fillWith(
            this,
            column({plainLabel(tr(
                        "Paint the rate at which each pair of batch sizes arrives together. The right button clears.")),
                    row({new QLabel(tr("across")), {first_, 1}, new QLabel(tr("up")), {second_, 1}}),
                    row({new QLabel(tr("A stroke adds")), brush_, nullptr}), grid_, moments_, nullptr},
                   8));
        for (QComboBox* box : {first_, second_}) connect(box, &QComboBox::activated, this, &LazyPage::refreshIfShown);
        document.changes().watch(Change::Model, this, &LazyPage::refreshIfShown);
    }

private:
    void refresh() override {
        const Problem& problem = document_.problem();
        setItems(first_, problem.classNames, 0);
        setItems(second_, problem.classNames, 1);
        const int first = first_->currentIndex();
        const int second = second_->currentIndex();
        grid_->setVisible(first != second);
        moments_->setText(first == second ? tr("Choose two different classes.")
                                          : qs(toHtml({pairMoments(problem, first, second)})));
        if (first != second) grid_->showClasses(problem.classIds[first], problem.classIds[second]);
    }

    Document& document_;
    QComboBox* first_ = comboBox(tr("Class across"));
    QComboBox* second_ = comboBox(tr("Class up"));
    QDoubleSpinBox* brush_ = new QDoubleSpinBox;
    JointGrid* grid_;
    QLabel* moments_ = plainLabel();
};

} // namespace

QWidget* makeJointEditor(Document& document) {
    return new JointEditor(document);
}

} // namespace hm
