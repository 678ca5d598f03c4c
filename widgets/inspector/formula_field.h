#pragma once

#include "widgets/inspector/field.h"

class QCompleter;
class QLabel;
class QStringListModel;

namespace hm {

/// A field for a formula. It completes names as they are typed, and shows a mistake where it is.
class FormulaField final : public Field {
public:
    FormulaField(Document& document, Binding binding, const QString& placeholder);

    /// To go under the field. It is hidden while there is no mistake.
    [[nodiscard]] QLabel* mistake() const { return mistake_; }

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Where the name that is being typed starts.
    [[nodiscard]] int startOfName() const;
    /// "running" if that name stands just inside "running(", and so on; else empty.
    [[nodiscard]] std::string functionAround() const;
    void offerNames();
    void complete(const QString& name);
    void showMistake();

    const Document& source_;
    QStringListModel* names_;
    QCompleter* completer_;
    QLabel* mistake_;
};

} // namespace hm
