#pragma once

#include "widgets/common/text.h"
#include "widgets/document/document.h"

#include <QTextBrowser>

namespace hm {

/// The model's notes, in which a link that works the window looks like a button. It hides while there are none.
class NotesView final : public QWidget {
    Q_OBJECT

public:
    explicit NotesView(Document& document);

    /// The one after the last that was done. False after the last step.
    bool doNextStep();
    /// Marks that step as the next, and brings it into view.
    void setNextStep(int index);
    /// The height at which all the notes show, at this width.
    [[nodiscard]] int fullHeight(int width) const;

signals:
    void stepChosen(int index, const QString& step);

protected:
    void changeEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent*) override { chooseScrollBar(); }

private:
    void chooseScrollBar();
    void refresh();
    void doStep(int index);

    Document& document_;
    QTextBrowser* view_ = resultView(tr("Notes"));
    /// Each with its place in the text.
    std::vector<std::pair<QString, int>> steps_;
    int next_ = 0;
};

} // namespace hm
