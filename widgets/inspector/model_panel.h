#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/document.h"

#include <QComboBox>
#include <QPlainTextEdit>

namespace hm {

/// The title, the kind of time, the parameters and the notes.
class ModelPanel final : public LazyPage {
public:
    explicit ModelPanel(Document& document);

private:
    void refresh() override;
    QWidget* parameterRow(Id id);
    void addParameter();

    void changeUnit(const std::string& unit);

    Document& document_;
    QComboBox* time_ = comboBox(tr("Time"), {tr("discrete: one batch a step"), tr("continuous")});
    ShapedForm* parameters_ = new ShapedForm;
    QComboBox* unit_ = comboBox(tr("Unit of time"));
    QPlainTextEdit* notes_ = new QPlainTextEdit;
};

} // namespace hm
