#include "widgets/inspector/notes_view.h"

#include "engine/model/lesson_steps.h"
#include "widgets/common/layouts.h"
#include "widgets/common/theme.h"

#include <QEvent>
#include <QTextBlock>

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
}

int NotesView::fullHeight(int width) const {
    QTextDocument& text = *view_->document(); // a copy would not be sealed against loading images
    const double usual = text.textWidth();
    text.setTextWidth(width);
    const int height = qCeil(text.size().height()) + 4;
    text.setTextWidth(usual);
    return height;
}

void NotesView::refresh() {
    const std::string& notes = document_.model().notes;
    setHidden(notes.empty());
    showMarkdown(view_, qs(notes));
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
        }
}

void NotesView::doStep(int index) {
    const QString step = steps_[index].first;
    next_ = index + 1;
    QTextCursor cursor(view_->document());
    cursor.setPosition(steps_[std::min(next_, count(steps_) - 1)].second); // the next step comes into view
    view_->setTextCursor(cursor);
    view_->ensureCursorVisible();
    refresh();
    emit stepChosen(step);
}

bool NotesView::doNextStep() {
    if (next_ >= count(steps_)) return false;
    doStep(next_);
    return true;
}

} // namespace hm
