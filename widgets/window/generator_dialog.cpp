#include "engine/model/generators.h"
#include "engine/presentation/appearance/layout.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/drawing/preview.h"
#include "widgets/window/dialogs.h"

#include <QDialog>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>

namespace hm {
namespace {

class GeneratorDialog final : public QDialog {
public:
    explicit GeneratorDialog(QWidget* parent) : QDialog(parent) {
        setWindowTitle(tr("New from a generator"));
        families_->setAccessibleName(tr("Generators"));
        for (const ModelGenerator& generator : modelGenerators()) families_->addItem(qs(generator.name));
        fillWith(this, column({{row({{column({{families_, 1}, settings_}), 1}, {preview_, 2}}), 1},
                               row({{summary_, 1}, buttons_})},
                              8));
        connect(families_, &QListWidget::currentRowChanged, this, &GeneratorDialog::showSettings);
        connect(&job_, &Job::failed, this, [this](const QString& why) { preview_->showMessage(sentence(why)); });
        families_->setCurrentRow(2);
        resize(860, 560);
    }

    std::optional<Model> model;

private:
    void showSettings(int index) {
        const ModelGenerator& generator = modelGenerators()[index];
        QFormLayout* form = settings_->reshape(generator.name);
        boxes_.clear();
        for (const auto& [name, value, least, most] : generator.settings) {
            auto* box = boxes_.emplace_back(new QSpinBox);
            box->setAccessibleName(qs(name));
            box->setRange(least, most);
            box->setValue(value);
            connect(box, &QSpinBox::valueChanged, this, &GeneratorDialog::regenerate);
            form->addRow(qs(name), box);
        }
        regenerate();
    }

    void regenerate() {
        std::vector<int> values;
        values.reserve(boxes_.size());
        for (const QSpinBox* box : boxes_) values.push_back(box->value());
        setReady(std::nullopt);
        job_.start(
            [this, values, name = modelGenerators()[families_->currentRow()].name](const Stop&, const Job::Post& post) {
                Model made = generate(name, values);
                layOut(made);
                post([this, made] { setReady(made); });
            });
    }

    void setReady(std::optional<Model> made) {
        model = std::move(made);
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(model.has_value());
        summary_->setText(model ? qs(format("{}, {}. The rates use every hyperedge equally.",
                                            counted(count(model->classes), "class", "classes"),
                                            counted(count(model->hyperedges), "hyperedge", "hyperedges")))
                                : QString());
        if (model) preview_->showModel(*model);
    }

    QListWidget* families_ = new QListWidget;
    ShapedForm* settings_ = new ShapedForm;
    std::vector<QSpinBox*> boxes_;
    Preview* preview_ = new Preview;
    QLabel* summary_ = plainLabel();
    QDialogButtonBox* buttons_ = okOrCancel(*this, tr("Create"));
    Job job_;
};

} // namespace

std::optional<Model> askForGeneratedModel(QWidget* parent) {
    GeneratorDialog dialog(parent);
    return dialog.exec() == QDialog::Accepted ? dialog.model : std::nullopt;
}

} // namespace hm
