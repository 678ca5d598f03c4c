#pragma once

#include "engine/model/source_edits.h"
#include "widgets/document/document.h"

#include <QLineEdit>

namespace hm {

/// One piece of text in a model: how to read it, and how to change it.
struct Binding {
    /// "Rate of a": the accessible name, and the undo step's.
    QString name;
    std::function<std::string(const Model&, const Problem&)> get;
    std::function<void(Model&, const std::string&)> set;
    /// If there is one, and it returns a question, the change waits for a yes to that.
    std::function<QString(const Model&, const std::string&)> question;
};

Binding nameBinding(Id id);
Binding rateBinding(const Model& model, Id item);
Binding unitsBinding(const Model& model, Id resource);
/// Of a patience or a duration. It takes a law too, as in "exponential(4)".
Binding meanTimeBinding(SizePlace place);
Binding outcomeNameBinding(ArcId outcome);
Binding chanceBinding(ArcId outcome);
/// Without its sign: the arc's direction shows that. A negative entry turns the arc round.
Binding weightBinding(ArcId arc);

/// For a number that `locate` finds in a model, whether or not the model is const.
template <class Locate>
Binding numberBinding(const QString& name, Locate locate) {
    return {name, [=](const Model& model, const Problem&) { return locate(model).text; },
            [=](Model& model, const std::string& text) { locate(model) = Number::typed(text); }};
}

/// The same for a number that may be left empty.
template <class Locate>
Binding optionalBinding(const QString& name, Locate locate) {
    return {name, [=](const Model& model, const Problem&) { return locate(model).value_or(Number{""}).text; },
            [=](Model& model, const std::string& text) {
                locate(model) = trimmed(text).empty() ? std::nullopt : std::optional(Number::typed(text));
            }};
}

/// Edits one binding and follows the document. A wrong entry is marked as it is typed, and changes nothing.
class Field : public QLineEdit {
    Q_OBJECT

public:
    Field(Document& document, Binding binding, const QString& placeholder = {}, QWidget* parent = nullptr);

    /// Why the text cannot be taken; empty if it can.
    [[nodiscard]] const QString& objection() const { return objection_; }
    /// Takes the text if it can be taken, and goes back to the model's if not.
    void finish();
    void revert();
    /// In place of the tooltip, for an owner that follows `objectionChanged`.
    void showObjectionElsewhere() { objectionShownElsewhere_ = true; }

signals:
    /// Editing is over, one way or the other.
    void done();
    void entered();
    void objectionChanged();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    bool event(QEvent* event) override;

private:
    void mark(const QString& objection);
    [[nodiscard]] Edit edit() const;

    Document& document_;
    Binding binding_;
    QString objection_;
    bool typing_ = false;
    bool objectionShownElsewhere_ = false;
};

/// With the model's unit of time after it, unless it has a unit of its own.
QWidget* withTimeUnit(Field* field, const std::string& unit);

} // namespace hm
