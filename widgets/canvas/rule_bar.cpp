#include "widgets/canvas/rule_bar.h"

#include "engine/formats/tables/rules.h"
#include "widgets/canvas/editing.h"
#include "widgets/common/text.h"

#include <QAbstractItemView>
#include <QKeyEvent>
#include <QRegularExpression>

namespace hm {

RuleBar::RuleBar(Canvas& canvas) : canvas_(canvas) {
    setAccessibleName(tr("Rule"));
    setPlaceholderText(tr("Type a rule:  lace wheel: rim + 3 spoke -> wheel     or a source:  -> rim @ 4"));
    setStatusTip(tr("Enter adds the rule, or replaces the hyperedge of that name. Tab completes a class's name."));
    offers_->setWidget(this);
    offers_->setCaseSensitivity(Qt::CaseInsensitive);
    connect(offers_, qOverload<const QString&>(&QCompleter::activated), this, &RuleBar::takeName);
    connect(this, &QLineEdit::textEdited, this, &RuleBar::offerNames);
}

int RuleBar::startOfName() const {
    static const QRegularExpression before(R"(^(?:.*[:+>→])?\s*(?:[\d.][\d./]*(?:\s*[*×]\s*|\s+))?)");
    return static_cast<int>(before.match(text().left(cursorPosition())).capturedEnd());
}

void RuleBar::offerNames() {
    const QString typed = text().mid(startOfName(), cursorPosition() - startOfName());
    QStringList names;
    for (const std::string& name : canvas_.document().problem().classNames) names.append(qs(name));
    names_->setStringList(names);
    offers_->setCompletionPrefix(typed);
    if (typed.isEmpty() || offers_->completionCount() == 0 ||
        (offers_->completionCount() == 1 && offers_->currentCompletion() == typed))
        offers_->popup()->hide();
    else
        offers_->complete();
}

void RuleBar::takeName(const QString& name) {
    setSelection(startOfName(), cursorPosition() - startOfName());
    insert(qs(nameInRule(name.toStdString())));
    offers_->popup()->hide();
}

bool RuleBar::event(QEvent* event) {
    if (event->type() != QEvent::KeyPress || static_cast<QKeyEvent*>(event)->key() != Qt::Key_Tab ||
        !offers_->popup()->isVisible())
        return QLineEdit::event(event);
    const QModelIndex chosen = offers_->popup()->currentIndex();
    takeName(chosen.isValid() ? chosen.data().toString() : offers_->currentCompletion());
    return true;
}

void RuleBar::keyPressEvent(QKeyEvent* event) {
    const bool entered = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (offers_->popup()->isVisible() &&
        (event->key() == Qt::Key_Escape || (entered && offers_->popup()->currentIndex().isValid()))) {
        event->ignore(); // the list takes it
    } else if (event->key() == Qt::Key_Escape) {
        canvas_.setFocus();
    } else if (entered) {
        offers_->popup()->hide();
        if (editing::enterRules(canvas_, text().toStdString())) clear();
    } else {
        QLineEdit::keyPressEvent(event);
    }
}

} // namespace hm
