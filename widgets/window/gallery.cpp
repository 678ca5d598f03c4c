#include "engine/formats/examples.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/drawing/preview.h"
#include "widgets/window/dialogs.h"

#include <QDialog>
#include <QListWidget>
#include <QPainter>
#include <QRegularExpression>
#include <QTextBrowser>

namespace hm {

std::optional<std::string> askForExample(QWidget* parent) {
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Gallery of lessons"));
    const QSize thumbnail(168, 88);
    auto* list = new QListWidget;
    list->setAccessibleName(QObject::tr("Lessons"));
    list->setViewMode(QListView::IconMode);
    list->setMovement(QListView::Static);
    list->setResizeMode(QListView::Adjust);
    list->setIconSize(thumbnail);
    list->setGridSize(thumbnail + QSize(16, 3 * list->fontMetrics().height() + 4));
    list->setWordWrap(true);
    const QRegularExpression stepButton(R"(\[[^\]]*\]\(<do:[^>]*>\))");
    for (const Example& example : examples()) {
        const Model model = example.model();
        QPixmap picture(thumbnail * dialog.devicePixelRatioF());
        picture.setDevicePixelRatio(dialog.devicePixelRatioF());
        QPainter painter(&picture);
        paintFitted(painter, Diagram(model, compile(model)), dialog.palette(), QRect(QPoint(), thumbnail));
        painter.end();
        auto* item = new QListWidgetItem(picture, qs(format("{}. {}", list->count() + 1, model.title)), list);
        item->setData(Qt::UserRole, qs(model.notes).remove(stepButton));
        item->setSizeHint(list->gridSize() - QSize(4, 4));
    }
    QTextBrowser* notes = resultView(QObject::tr("Lesson"));
    QObject::connect(list, &QListWidget::currentItemChanged, notes, [notes](const QListWidgetItem* item) {
        if (item) showMarkdown(notes, item->data(Qt::UserRole).toString());
    });
    QObject::connect(list, &QListWidget::itemDoubleClicked, &dialog, &QDialog::accept);
    list->setCurrentRow(0);
    fillWith(&dialog, column({{row({{list, 7}, {notes, 3}}), 1}, okOrCancel(dialog, QObject::tr("Open"))}, 8));
    dialog.resize(1120, 640);
    return dialog.exec() == QDialog::Accepted ? std::optional(examples()[list->currentRow()].name) : std::nullopt;
}

} // namespace hm
