#include "widgets/inspector/notes_view.h"

#include "engine/presentation/appearance/lesson_steps.h"
#include "widgets/common/layouts.h"
#include "widgets/common/theme.h"

#include <QAbstractTextDocumentLayout>
#include <QEvent>
#include <QScrollBar>
#include <QTextBlock>
#include <QTimer>

namespace hm {

NotesView::NotesView(Document& document) : document_(document) {
    fillWith(this, view_);
    setMinimumHeight(60);
    connect(view_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        for (int index = 0; index < count(steps_); ++index)
            if (const int k = (next_ + index) % count(steps_); QUrl(steps_[k].first) == link) {
                doStep(k);
                return;
            }
    });
    document.changes().watch(Change::Replaced, this, [this] { next_ = 0; });
    document.changes().watch(Change::Model, this, &NotesView::refresh);
    refresh();
}

void NotesView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) refresh();
    if (event->type() == QEvent::FontChange) QTimer::singleShot(0, this, &NotesView::chooseScrollBar);
}

int NotesView::fullHeight(int width) const {
    QTextDocument& text = *view_->document();          // a copy would not be sealed against loading images
    const QSignalBlocker quiet(text.documentLayout()); // or the view would put its own width back at once
    const double usual = text.textWidth();
    text.setTextWidth(width);
    const int height = qCeil(text.size().height()) + 4;
    text.setTextWidth(usual);
    return height;
}

/// Left to itself, a scroll bar that is showing narrows the text, which then needs it.
void NotesView::chooseScrollBar() {
    view_->setVerticalScrollBarPolicy(fullHeight(width()) <= height() ? Qt::ScrollBarAlwaysOff : Qt::ScrollBarAsNeeded);
}

void NotesView::refresh() {
    const std::string& notes = document_.model().notes;
    setHidden(notes.empty());
    showMarkdown(view_, qs(notes));
    chooseScrollBar();
    const Theme theme = Theme::of(palette());
    steps_.clear();
    for (QTextBlock block = view_->document()->begin(); block.isValid(); block = block.next())
        for (const auto& [start, length, look] : block.textFormats()) {
            if (!look.anchorHref().startsWith(qs(stepScheme))) continue;
            steps_.emplace_back(look.anchorHref(), block.position() + start);
            QTextCharFormat button = look;
            button.setBackground(count(steps_) == next_ + 1 ? theme.accent : blend(theme.paper, theme.accent, 0.2));
            button.setForeground(count(steps_) == next_ + 1 ? theme.paper : theme.ink);
            button.setFontUnderline(false);
            QTextCursor cursor(block);
            cursor.setPosition(steps_.back().second);
            cursor.setPosition(steps_.back().second + length, QTextCursor::KeepAnchor);
            if (button != look) cursor.setCharFormat(button);
            QTextBlockFormat paragraph = block.blockFormat(); // the step that is on screen is tinted
            count(steps_) == next_ ? paragraph.setBackground(blend(theme.paper, theme.warning, 0.18))
                                   : paragraph.clearBackground();
            if (paragraph != block.blockFormat()) cursor.setBlockFormat(paragraph);
        }
}

void NotesView::setNextStep(int index) {
    next_ = index;
    refresh();
    if (steps_.empty()) return;
    const auto placeOf = [&](int step) {
        const QTextDocument& text = *view_->document();
        return text.documentLayout()->blockBoundingRect(
            text.findBlock(steps_[std::clamp(step, 0, count(steps_) - 1)].second));
    };
    // The step that was just done explains what is on screen, so it is the one that must be in view.
    const double toSeeTheNext = placeOf(index).bottom() + 8 - view_->viewport()->height();
    int first = 0; // a whole step comes at the top
    while (first < index - 1 && placeOf(first).top() < toSeeTheNext) ++first;
    view_->verticalScrollBar()->setValue(index == 0 || toSeeTheNext <= 0 ? 0 : qRound(placeOf(first).top()));
}

void NotesView::doStep(int index) {
    const QString step = steps_[index].first;
    setNextStep(index + 1);
    emit stepChosen(index, step);
}

bool NotesView::doNextStep() {
    if (next_ >= count(steps_)) return false;
    doStep(next_);
    return true;
}

} // namespace hm
