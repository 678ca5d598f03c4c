#include "widgets/inspector/field.h"

#include "engine/formats/tables/patience_cells.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"

#include <QKeyEvent>
#include <QLabel>
#include <QTimer>
#include <QToolTip>

namespace hm {
namespace {

bool isProduced(const Model& model, const Problem& problem, ArcId arc) {
    const Arc* found = findArc(model, arc);
    return found && evaluate(found->weight.text, problem.parameters).number < 0;
}

} // namespace

Binding nameBinding(Id id) {
    return {QObject::tr("Name"), [=](const Model& model, const Problem&) { return nameOfPart(model, id); },
            [=](Model& model, const std::string& text) { renamePart(model, id, std::string(trimmed(text))); }};
}

Binding rateBinding(const Model& named, Id item) {
    return {QObject::tr("Rate of %1").arg(qs(nameOfPart(named, item))),
            [=](const Model& model, const Problem& problem) { return rateText(model, problem, item); },
            [=](Model& model, const std::string& text) { setRate(model, item, Number::typed(text)); }};
}

Binding unitsBinding(const Model& named, Id resource) {
    return optionalBinding(QObject::tr("Units of %1").arg(qs(nameOfPart(named, resource))),
                           [=](auto& model) -> auto& { return byId(model.classes, resource).initial; });
}

Binding meanTimeBinding(SizePlace place) {
    return {place.kind() == SizePlace::Kind::Duration ? QObject::tr("Duration") : QObject::tr("Patience"),
            [=](const Model& model, const Problem& problem) { return meanTimeText(model, problem, place); },
            [=](Model& model, const std::string& text) {
                const auto law = lawInCell(trimmed(text), CellNumbers(Sheet("", ',')));
                setMeanTime(model, place, law ? Number{"1"} : Number::typed(text));
                if (law) place.in(model) = *law;
            }};
}

Binding outcomeNameBinding(ArcId outcome) {
    return {QObject::tr("Name of outcome %1").arg(outcome.list + 1),
            [=](const Model& model, const Problem&) { return outcomeIn(model, outcome).name; },
            [=](Model& model, const std::string& text) { outcomeIn(model, outcome).name = trimmed(text); }};
}

Binding chanceBinding(ArcId outcome) {
    return {QObject::tr("Chance of outcome %1").arg(outcome.list + 1),
            [=](const Model& model, const Problem&) { return outcomeIn(model, outcome).chance.text; },
            [=](Model& model, const std::string& text) { setChance(model, outcome, text); }};
}

Binding weightBinding(ArcId arc) {
    return {arc.isHold() ? QObject::tr("Amount held") : QObject::tr("Weight"),
            [=](const Model& model, const Problem& problem) {
                const Arc* found = findArc(model, arc);
                if (!found) return std::string();
                return (isProduced(model, problem, arc) ? negated(found->weight) : found->weight).text;
            },
            [=](Model& model, const std::string& text) {
                const Number typed = Number::typed(text);
                const Problem problem = compile(model);
                const bool zero = evaluate(typed.text, problem.parameters).number == 0 && !typed.quoted;
                const Number weight = isProduced(model, problem, arc) ? negated(typed) : typed;
                setArcAmount(model, arc, zero ? Number() : weight);
            }};
}

Field::Field(Document& document, Binding binding, const QString& placeholder, QWidget* parent)
    : QLineEdit(parent), document_(document), binding_(std::move(binding)) {
    setAccessibleName(binding_.name);
    setPlaceholderText(placeholder);
    setMinimumWidth(3 * fontMetrics().height());
    document.changes().watch(Change::Model, this, &Field::revert);
    connect(this, &QLineEdit::textEdited, this, [this] {
        typing_ = true;
        mark(document_.objectionTo(edit()));
    });
    revert();
}

Edit Field::edit() const {
    return [set = binding_.set, typed = text().toStdString()](Model& model) { set(model, typed); };
}

void Field::revert() {
    typing_ = false;
    mark({});
    try {
        const QString value = qs(binding_.get(document_.model(), document_.problem()));
        if (value == text()) return;
        setText(value);
        if (!hasFocus()) setCursorPosition(0);
    } catch (const InputError&) { // its part was deleted, and its panel is about to be rebuilt
        emit done();
    }
}

void Field::mark(const QString& objection) {
    if (objection == objection_) return;
    objection_ = objection;
    const Theme theme = Theme::of(parentWidget() ? parentWidget()->palette() : palette());
    setStyleSheet(objection.isEmpty()
                      ? QString()
                      : QString("QLineEdit { border: 2px solid %1; border-radius: 3px; background: %2 }")
                            .arg(theme.bad.name(), blend(theme.paper, theme.bad, 0.12).name()));
    setAccessibleDescription(objection);
    emit objectionChanged();
    if (!objectionShownElsewhere_)
        QToolTip::showText(mapToGlobal(QPoint(0, height() - 12)), plainToolTip(objection), this);
    emit document_.refused(objection);
}

void Field::finish() {
    const QString refusal = objection_;
    if (std::exchange(typing_, false) && refusal.isEmpty()) {
        const auto apply = [&document = document_, change = edit(),
                            name = binding_.name.left(1).toLower() + binding_.name.mid(1)] {
            document.apply(tr("Change %1").arg(name), change);
        };
        const QString question =
            binding_.question ? binding_.question(document_.model(), text().toStdString()) : QString();
        if (question.isEmpty())
            apply();
        else // later, since a box in the midst of a change of focus would outlive this field
            QTimer::singleShot(0, window(), [=, parent = window(), title = binding_.name] {
                if (ask(parent, title, question, {tr("&Switch"), tr("Cancel")}) == 0) apply();
            });
    }
    revert();
    if (fontMetrics().horizontalAdvance(text()) > width() - 8) setCursorPosition(0); // or its first digits are hidden
    if (!refusal.isEmpty()) emit document_.refused(refusal + tr(" Nothing was changed."));
    emit done();
}

void Field::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        revert();
        emit done();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        if (!objection_.isEmpty()) return;
        finish();
        emit entered();
    } else {
        QLineEdit::keyPressEvent(event);
    }
}

void Field::focusOutEvent(QFocusEvent* event) {
    QLineEdit::focusOutEvent(event);
    if (event->reason() != Qt::PopupFocusReason && event->reason() != Qt::ActiveWindowFocusReason) finish();
}

bool Field::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) {
        const auto* key = static_cast<QKeyEvent*>(event);
        // With nothing being typed, undo is the document's.
        if (!typing_ && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))) return false;
        if (key->key() == Qt::Key_Escape || key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter) {
            event->accept();
            return true;
        }
    }
    return QLineEdit::event(event);
}

QWidget* withTimeUnit(Field* field, const std::string& unit) {
    if (unit.empty()) return field;
    auto* units = new QLabel;
    const auto showUnits = [=] { units->setText(hasOwnUnit(field->text().toStdString()) ? "" : qs(unit + "s")); };
    QObject::connect(field, &QLineEdit::textChanged, units, showUnits);
    showUnits();
    return row({{field, 1}, units});
}

} // namespace hm
