#pragma once

#include <QFormLayout>
#include <QWidget>

#include <functional>

class QAbstractButton;
class QComboBox;
class QListWidget;
class QPushButton;
class QSpinBox;
class QToolButton;

// Shorthands for putting panels together. Every control that they make has an accessible name.
namespace hm {

/// A widget with its share of the spare room. A null widget is empty space.
struct Slot {
    Slot(QWidget* held, int share = 0) : widget(held), stretch(share) {} // NOLINT(google-explicit-constructor)
    QWidget* widget;
    int stretch;
};

QWidget* row(std::initializer_list<Slot> parts, int margin = 0);
QWidget* column(std::initializer_list<Slot> parts, int margin = 0);
/// Makes `content` all of `host`.
void fillWith(QWidget* host, QWidget* content);
/// Lays `host` out as a form: a row for each field, with its label beside it.
QFormLayout* formIn(QWidget* host);
QWidget* scrolling(QWidget* content);
QWidget* heading(const QString& text);
/// A short label that wraps rather than widen its panel.
QWidget* nameLabel(const QString& text, const QColor& dot = {});

QPushButton* button(const QString& text, const std::function<void()>& onClick);
QToolButton* iconButton(const QString& iconName, const QString& name, const std::function<void()>& onClick);
QComboBox* comboBox(const QString& name, const QStringList& items = {});
QSpinBox* spinBox(const QString& name, int least, int most, int value, const QString& suffix);
/// Its lines wrap, so that none is cut off.
QListWidget* wrappingList(const QString& name);
/// Keeps the reader's place.
void setLines(QListWidget* list, const QStringList& lines);
/// Keeps the choice if it is still there.
void setItems(QComboBox* box, const std::vector<std::string>& items, int fallback = 0);
/// The same for two lists, which start on different items whenever the items change.
void setPair(QComboBox* first, QComboBox* second, const std::vector<std::string>& items);

/// A form that is made anew only when its shape changes, so that a field keeps its focus and a slider its drag.
class ShapedForm : public QWidget {
public:
    /// An empty form to fill, or null if the shape is the one already shown.
    QFormLayout* reshape(const std::string& shape);
    /// Connections with this as their context end when the form is next made.
    [[nodiscard]] QWidget* body() const { return body_; }

private:
    QWidget* body_ = nullptr;
    std::string shape_;
};

/// A page that brings itself up to date only while it can be seen.
class LazyPage : public QWidget {
public:
    void refreshIfShown() {
        if (isVisible()) refresh();
    }
    /// For what changes with every frame, but is too slow to redo, or to read, that often.
    void refreshSoon();

protected:
    virtual void refresh() = 0;
    void showEvent(QShowEvent*) override { refresh(); }

private:
    bool refreshDue_ = false;
};

} // namespace hm
