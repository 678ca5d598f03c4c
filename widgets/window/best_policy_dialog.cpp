#include "widgets/window/best_policy_dialog.h"

#include "engine/presentation/answers/advice.h"
#include "widgets/common/layouts.h"
#include "widgets/common/remedies.h"
#include "widgets/common/text.h"
#include "widgets/document/document.h"
#include "widgets/document/job.h"

#include <QDialog>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QScreen>
#include <QTextBrowser>

namespace hm {
namespace {

class BestPolicyDialog final : public QDialog {
public:
    BestPolicyDialog(QWidget* parent, Document& document) : QDialog(parent), document_(document) {
        setWindowTitle(tr("Find the best policy"));
        advice_->setAccessibleName(tr("Recommendation"));
        advice_->setTextInteractionFlags(Qt::TextSelectableByMouse);
        QFont bold;
        bold.setBold(true);
        advice_->setFont(bold);
        busy_->setRange(0, 0);
        busy_->setAccessibleName(tr("Searching"));
        busy_->setFixedWidth(8 * fontMetrics().height());
        adopt_->setAccessibleName(tr("Adopt"));
        adopt_->setEnabled(false);
        fillWith(this, column({advice_,
                               {details_, 1},
                               row({busy_, {status_, 1}, adopt_, button(tr("Close"), [this] { reject(); })})},
                              10));
        resize(QSize(58 * fontMetrics().height(), 34 * fontMetrics().height())
                   .boundedTo(screen()->availableSize() - QSize(8, 40)));
        connect(&job_, &Job::failed, this, [this](const QString& why) { advice_->setText(sentence(why)); });
        connect(&job_, &Job::finished, this, [this] {
            busy_->hide();
            status_->setText(best_ ? tr("The figures are from new arrivals, which played no part in the search.")
                                   : QString());
        });
        search();
    }

    void accept() override {
        if (!best_) return;
        document_.adopt(*best_);
        QDialog::accept();
    }

private:
    void search() {
        advice_->setText(tr("Looking for the best policy…"));
        job_.start([this, facts = document_.snapshot().facts, choice = document_.runChoice()](const Stop& stop,
                                                                                              const Job::Post& post) {
            const auto show = [&](const std::string& what, const Recommendation* best) {
                post([this, what, found = best ? std::optional(*best) : std::nullopt] {
                    status_->setText(qs(what) + (found ? tr("… A better one may yet be found.") : "…"));
                    if (found) showBest(*found);
                });
            };
            const Recommendation best = recommend(facts, settingsOf(choice, facts.problem()), stop, show);
            show({}, &best);
        });
    }

    void showBest(const Recommendation& best) {
        best_ = best;
        advice_->setText(qs(adviceText(document_.problem(), best)));
        Report report = recommendationReport(document_.problem(), best);
        report[0] = {};
        for (const Diagnostic& doubt : best.diagnostics) report[0].say("⚠ " + withControl(doubt).toStdString());
        showHtml(details_, toHtml(report, 200));
        adopt_->setText(tr("Adopt %1").arg(qs(choiceText(best.policy, best.options))));
        adopt_->setEnabled(true);
        adopt_->setDefault(true);
    }

    Document& document_;
    QLabel* advice_ = plainLabel();
    QTextBrowser* details_ = resultView(tr("Policies that were compared"));
    QProgressBar* busy_ = new QProgressBar;
    QLabel* status_ = plainLabel();
    QPushButton* adopt_ = button(tr("Adopt"), [this] { accept(); });
    std::optional<Recommendation> best_;
    Job job_;
};

} // namespace

bool findBestPolicy(QWidget* parent, Document& document) {
    return BestPolicyDialog(parent, document).exec() == QDialog::Accepted;
}

} // namespace hm
