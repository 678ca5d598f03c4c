#include "engine/requests/live_run.h"
#include "engine/requests/policies.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/common/theme.h"
#include "widgets/document/job.h"
#include "widgets/window/dialogs.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>

namespace hm {
namespace {

class RunSettingsDialog final : public QDialog {
public:
    RunSettingsDialog(QWidget* parent, Document& document) : QDialog(parent), document_(document), form_(formIn(this)) {
        const RunChoice& choice = document.runChoice();
        const PolicyInfo* info = findByName(policies(), document.policy());
        setWindowTitle(tr("Settings of the run"));
        objection_->setMinimumWidth(38 * fontMetrics().height());
        form_->addRow(heading(qs(document.policy())));
        if (info) {
            form_->addRow(plainLabel(qs(summaryOf(*info))));
            for (const OptionInfo& option : info->options)
                addOption(option, choice.options.contains(option.name) ? choice.options.at(option.name) : "");
        }
        form_->addRow(heading(tr("Arrivals")));
        seed_ = addLine(tr("Seed"), QString::number(choice.seed), {},
                        tr("The same seed gives the same arrivals, whatever the policy."));
        if (document.model().continuous) {
            review_ = addLine(tr("Review period"), qs(choice.review), tr("default"),
                              tr("How often the policy acts; 0 is at every batch."));
            irregular_ = new QCheckBox(tr("Irregular: gaps of half a period to one and a half"));
            irregular_->setChecked(choice.irregular);
            form_->addRow(QString(), irregular_);
        }
        form_->addRow(heading(tr("Measures")));
        warmUp_ = addLine(tr("Warm-up"), QString::number(choice.warmUp), {},
                          tr("This many first steps are left out of the means and distributions."));
        form_->addRow(objection_);
        form_->addRow(okOrCancel(*this));
        form_->setSizeConstraint(QLayout::SetMinimumSize);
    }

    void accept() override {
        try {
            const RunChoice choice = chosen();
            // Setting the run up finds a wrong option now, while it can still be mended.
            const auto tryIt = [choice, facts = document_.snapshot().facts](const Stop& stop) -> std::function<void()> {
                const Playback trial(facts, settingsOf(choice, facts.problem()), {}, stop);
                return [] {};
            };
            if (!runWithProgress(this, tr("Preparing the policy…"), tryIt)) return;
            document_.setRunChoice(choice);
            QDialog::accept();
        } catch (const InputError& error) {
            objection_->setText(sentence(qs(error.what())));
            objection_->setStyleSheet("color: " + Theme::of(palette()).bad.name());
        }
    }

private:
    QLineEdit* addLine(const QString& name, const QString& text, const QString& placeholder,
                       const QString& description) {
        auto* line = new QLineEdit(text);
        line->setPlaceholderText(placeholder);
        addRow(name, line, description);
        return line;
    }

    void addRow(const QString& name, QWidget* control, const QString& description) {
        control->setAccessibleName(name);
        control->setFixedWidth(8 * fontMetrics().height());
        form_->addRow(name, row({column({control, nullptr}), {plainLabel(description), 1}}));
    }

    void addOption(const OptionInfo& option, const std::string& value) {
        if (option.choices.empty()) {
            const QLineEdit* line =
                addLine(qs(option.name), qs(value), option.fallback.empty() ? tr("off") : qs(option.fallback),
                        qs(option.description));
            readers_[option.name] = [line] { return line->text().trimmed().toStdString(); };
            return;
        }
        QComboBox* box = comboBox({});
        setItems(box, option.choices);
        box->setCurrentText(qs(value));
        addRow(qs(option.name), box, qs(option.description));
        readers_[option.name] = [box, &option] {
            return box->currentText() == qs(option.fallback) ? "" : box->currentText().toStdString();
        };
    }

    static std::uint64_t wholeNumberIn(const QLineEdit& line) {
        bool whole = false;
        const std::uint64_t number = line.text().toULongLong(&whole);
        if (!whole)
            throw InputError(line.accessibleName().toStdString() + " must be a whole number that is not negative");
        return number;
    }

    [[nodiscard]] RunChoice chosen() const {
        RunChoice choice = document_.runChoice();
        choice.options.clear();
        for (const auto& [name, read] : readers_)
            if (!read().empty()) choice.options[name] = read();
        if (!choice.options.empty()) choice.policy = document_.policy(); // or they could come to be another's
        choice.seed = wholeNumberIn(*seed_);
        choice.warmUp = wholeNumberIn(*warmUp_);
        if (review_) choice.review = review_->text().trimmed().toStdString();
        if (irregular_) choice.irregular = irregular_->isChecked();
        return choice;
    }

    Document& document_;
    QFormLayout* form_;
    std::map<std::string, std::function<std::string()>> readers_;
    QLineEdit* seed_ = nullptr;
    QLineEdit* warmUp_ = nullptr;
    QLineEdit* review_ = nullptr;
    QCheckBox* irregular_ = nullptr;
    QLabel* objection_ = plainLabel();
};

} // namespace

void askForRunSettings(QWidget* parent, Document& document) {
    RunSettingsDialog(parent, document).exec();
}

} // namespace hm
