#include "widgets/canvas/find_bar.h"

#include "widgets/common/text.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>

namespace hm {

FindBar::FindBar(Canvas& canvas) : QLineEdit(&canvas), canvas_(canvas) {
    setAccessibleName(tr("Find"));
    setPlaceholderText(tr("Find a class or a hyperedge"));
    setCompleter(new QCompleter(names_, this));
    completer()->setFilterMode(Qt::MatchContains);
    completer()->setCaseSensitivity(Qt::CaseInsensitive);
    connect(completer(), qOverload<const QString&>(&QCompleter::activated), this, &FindBar::findNext);
    hide();
}

void FindBar::open() {
    QStringList names;
    for (const auto* list : {&canvas_.document().problem().classNames, &canvas_.document().problem().edgeNames})
        for (const std::string& name : *list) names.append(qs(name));
    names_->setStringList(names);
    setGeometry(6, 6, 16 * fontMetrics().height(), sizeHint().height());
    show();
    setFocus();
    selectAll();
}

void FindBar::findNext() {
    Document& document = canvas_.document();
    const Problem& problem = document.problem();
    std::vector<Id> exact;
    std::vector<Id> partial;
    for (const auto& [names, ids] :
         {std::pair(&problem.classNames, &problem.classIds), {&problem.edgeNames, &problem.edgeIds}})
        for (int k = 0; k < count(*names); ++k)
            if (const QString name = qs((*names)[k]); name.contains(text(), Qt::CaseInsensitive))
                (name == text() ? exact : partial).push_back((*ids)[k]);
    const std::vector<Id>& found = exact.empty() ? partial : exact;
    if (found.empty()) {
        emit document.refused(tr("No name holds “%1”.").arg(text()));
        return;
    }
    const auto last = std::ranges::find_if(found, [&](Id id) { return document.selection().parts.contains(id); });
    const Id id = last == found.end() || last + 1 == found.end() ? found.front() : *(last + 1);
    document.select({{id}, {}});
    canvas_.centreOn(id);
    if (found.size() == 1) canvas_.setFocus();
}

void FindBar::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        canvas_.setFocus();
    } else if (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter) {
        QLineEdit::keyPressEvent(event);
    } else if (completer()->popup()->isVisible() && completer()->popup()->currentIndex().isValid()) {
        event->ignore(); // the list takes it
    } else {
        completer()->popup()->hide();
        findNext();
    }
}

void FindBar::focusOutEvent(QFocusEvent* event) {
    QLineEdit::focusOutEvent(event);
    if (event->reason() != Qt::PopupFocusReason && event->reason() != Qt::ActiveWindowFocusReason) hide();
}

} // namespace hm
