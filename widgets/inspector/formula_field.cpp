#include "widgets/inspector/formula_field.h"

#include "engine/model/formula_words.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>
#include <QLabel>
#include <QStringListModel>

namespace hm {

FormulaField::FormulaField(Document& document, Binding binding, const QString& placeholder)
    : Field(document, std::move(binding), placeholder), source_(document), names_(new QStringListModel(this)),
      completer_(new QCompleter(names_, this)), mistake_(plainLabel({}, this)) {
    showObjectionElsewhere();
    mistake_->setAccessibleName(tr("Mistake in %1").arg(accessibleName()));
    mistake_->setTextFormat(Qt::RichText);
    mistake_->hide();
    completer_->setWidget(this);
    completer_->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this, &FormulaField::complete);
    connect(this, &QLineEdit::textEdited, this, [this] {
        offerNames();
        showMistake();
    });
    connect(this, &Field::objectionChanged, this, &FormulaField::showMistake);
}

int FormulaField::startOfName() const {
    const std::string before = text().left(cursorPosition()).toStdString();
    const std::vector<FormulaWord> words = wordsOfFormula(before);
    if (words.size() < 2) return cursorPosition();
    const FormulaWord& last = words[words.size() - 2];
    const bool open =
        last.kind == FormulaWord::Kind::Name || (last.kind == FormulaWord::Kind::Symbol && last.text == "[");
    return open && last.offset + last.length == count(before) ? count(qs(before.substr(0, last.offset)))
                                                              : cursorPosition();
}

std::string FormulaField::functionAround() const {
    const std::vector<FormulaWord> words = wordsOfFormula(text().left(startOfName()).toStdString());
    return words.size() >= 3 && words[words.size() - 2].text == "(" ? words[words.size() - 3].text : "";
}

void FormulaField::offerNames() {
    const QString typed = text().left(cursorPosition()).mid(startOfName());
    const bool bracketed = typed.startsWith('[');
    const QString start = typed.mid(bracketed ? 1 : 0);
    const Strings parameters = namesOf(source_.model().parameters);
    QStringList offers;
    const std::string function = functionAround();
    const bool ofHyperedge = function == "running";
    const bool takesAName = ofHyperedge || function == "coming";
    for (const std::string& name : ofHyperedge ? source_.problem().edgeNames : source_.problem().classNames)
        if (qs(name).startsWith(start, Qt::CaseInsensitive)) offers << qs(classInFormula(name, parameters));
    Strings others = parameters;
    others.insert(others.end(), {"coming(", "running(", "clock("});
    for (const std::string& name : others)
        if (!bracketed && !takesAName && qs(name).startsWith(start, Qt::CaseInsensitive)) offers << qs(name);
    // Once a whole name is there, Enter must finish the formula and not lengthen the name.
    if ((typed.isEmpty() && !takesAName) || offers.isEmpty() || offers.contains(typed)) {
        completer_->popup()->hide();
        return;
    }
    names_->setStringList(offers);
    completer_->complete();
    completer_->popup()->setCurrentIndex(completer_->completionModel()->index(0, 0));
}

void FormulaField::complete(const QString& name) {
    const int start = startOfName();
    setSelection(start, cursorPosition() - start);
    insert(name);
}

void FormulaField::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (completer_->popup()->isVisible() &&
        (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Tab || key == Qt::Key_Escape))
        event->ignore(); // the list of names takes it
    else
        Field::keyPressEvent(event);
}

void FormulaField::showMistake() {
    mistake_->setVisible(!objection().isEmpty());
    const std::string typed(trimmed(text().toStdString()));
    try {
        if (objection().isEmpty()) return;
        parseFormula(typed, formulaNamesOf(source_.problem()), source_.problem().parameters);
        mistake_->setText(objection().toHtmlEscaped());
    } catch (const InputError& error) {
        constexpr int lettersAround = 24;
        const Strings span = split(error.reason().detail, ' ');
        const std::size_t offset = std::stoul(span.at(0));
        const std::size_t length = std::stoul(span.at(1));
        const QString earlier = qs(typed.substr(0, offset));
        const QString later = qs(typed.substr(offset + length));
        const QString wrong = length == 0 ? QString("…") : qs(typed.substr(offset, length));
        mistake_->setText(
            QString("<span style='white-space: pre-wrap'>%1<b><u style='color: %2'>%3</u></b>%4</span><br>%5")
                .arg((earlier.size() > lettersAround ? "…" : "") + earlier.right(lettersAround).toHtmlEscaped(),
                     Theme::of(mistake_->palette()).bad.name(), wrong.left(lettersAround).toHtmlEscaped(),
                     later.left(lettersAround).toHtmlEscaped() + (later.size() > lettersAround ? "…" : ""),
                     sentence(qs(error.reason().text)).toHtmlEscaped()));
    }
}

} // namespace hm
