#include "widgets/studies/study_page.h"

#include "engine/presentation/answers/findings.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/study_figures.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QInputDialog>
#include <QLabel>
#include <QTextBrowser>
#include <QToolButton>

namespace hm {
namespace {

/// More would leave the plot no room. The table has them all.
constexpr int sentencesOverThePlot = 2;

QString timeLeftText(double seconds) {
    if (seconds < 90) return QObject::tr("about %1 s left").arg(seconds < 10 ? qCeil(seconds) : 5 * qCeil(seconds / 5));
    return seconds < 5400 ? QObject::tr("about %1 min left").arg(qRound(seconds / 60))
                          : QObject::tr("about %1 h left").arg(qs(rounded(std::round(seconds / 3600))));
}

} // namespace

StudyPage::StudyPage(Workspace& workspace)
    : PlotPage(tr("Study")), document_(workspace.document), studies_(workspace.studies),
      remove_(iconButton("remove", tr("Delete this study"), [this] { askToRemove(); })),
      form_(new StudyForm(document_)) {
    list_->setAccessibleName(tr("Saved studies"));
    list_->setPlaceholderText(tr("No study yet"));
    start_->setAccessibleName(tr("Start the study"));
    progress_->setRange(0, 1000);
    progress_->setAccessibleName(tr("Progress"));
    warning_->setAccessibleName(tr("Warning"));
    findings_->setAccessibleName(tr("Findings"));
    findings_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    results_->addWidget(view_);
    results_->addWidget(table_);
    QWidget* left = column(
        {row({{list_, 1}, rename_, remove_}), {scrolling(column({form_, nullptr})), 1}, row({start_, {progress_, 1}})},
        2);
    left->setFixedWidth(21 * fontMetrics().height());
    QWidget* right = column(
        {row({{measure_, 1}, {against_, 1}, shownAs_, view_->exportButton()}), warning_, findings_, {results_, 1}}, 2);
    fillWith(this, row({left, {right, 1}}));

    connect(list_, &QComboBox::activated, this, [this](int index) { select(document_.studies()[index].name); });
    connect(shownAs_, &QComboBox::activated, this, &LazyPage::refreshIfShown);
    document_.changes().watch(Change::Replaced, this, [this] {
        shownView_ = {};
        shownAs_->setCurrentIndex(0);
        form_->reset();
        select(document_.studies().empty() ? "" : document_.studies()[0].name);
    });
    document_.changes().watch(Change::Model | Change::RunChoice, this, [this] {
        if (isVisible()) form_->refresh();
    });
    document_.changes().watch(Change::Model | Change::RunChoice | Change::Studies, this, &LazyPage::refreshIfShown);
}

void StudyPage::showEvent(QShowEvent*) {
    form_->refresh();
    refresh();
}

void StudyPage::refresh() {
    const StudyPlan* plan = findByName(document_.studies(), selected_);
    setItems(list_, namesOf(document_.studies()));
    list_->setCurrentIndex(plan ? static_cast<int>(plan - document_.studies().data()) : -1);
    list_->setToolTip(plainToolTip(qs(selected_)));
    if (plan) list_->view()->setMinimumWidth(std::min(width() / 2, list_->view()->sizeHintForColumn(0) + 24));
    for (QWidget* control : std::initializer_list<QWidget*>{list_, rename_, remove_})
        control->setEnabled(plan != nullptr);
    const Studies::Finding* found = studies_.finding(selected_);
    const bool stale = found && studies_.isStale(*found);
    if (plan && !stale) shownView_ = plan->view; // stale results have the old names
    const Problem& problem = found && found->result ? found->result->study.facts.problem() : document_.problem();
    measure_->offer(problem, shownView_.measure, plan);
    against_->offer(problem, shownView_.against, plan);
    QStringList warnings;
    if (!refusal_.isEmpty()) warnings.append(refusal_);
    if (stale)
        warnings.append(tr("⚠ These results are from before the model or its run was edited. Press Start again."));
    if (found && found->cancelled) warnings.append(tr("Cancelled: this is what was finished."));
    warning_->setText(warnings.join(' '));
    warning_->setVisible(!warnings.isEmpty());
    showProgress();
    showResults(found);
}

void StudyPage::showProgress() {
    const bool running = !studies_.running().empty();
    const std::optional<double> left = running ? studies_.secondsLeft() : std::nullopt;
    start_->setText(running ? tr("Cancel") : tr("Start"));
    progress_->setVisible(running);
    progress_->setValue(qRound(1000 * studies_.shareDone()));
    progress_->setFormat(left ? timeLeftText(*left) : QString());
}

void StudyPage::showResults(const Studies::Finding* found) {
    const auto result = found && found->failure.isEmpty() ? found->result : nullptr;
    const bool asTable = shownAs_->currentIndex() == 1;
    results_->setCurrentIndex(result && asTable ? 1 : 0);
    findings_->setVisible(result && !asTable);
    if (!result) {
        drawn_ = {};
        view_->setFigure({});
        view_->setMessage(
            found && !found->failure.isEmpty() ? sentence(found->failure)
            : found && !found->cancelled       ? tr("Running…")
            : selected_.empty()
                ? tr("Choose what differs: the policies, a number or two, or scenarios. Then press Start.")
                : tr("Press Start to run this study."));
        return;
    }
    if (const std::tuple now(result, view(), shownAs_->currentIndex()); std::exchange(drawn_, now) == now) return;
    const Strings sentences = findingsOf(*result, view(), asTable);
    Strings brief = sentences;
    if (count(brief) > sentencesOverThePlot) {
        brief.resize(sentencesOverThePlot);
        brief.emplace_back(tr("The table says more.").toStdString());
    }
    findings_->setText(qs(join(brief, " ")));
    view_->setMessage({});
    view_->setFigure(studyFigure(*result, view()));
    if (!asTable) return;
    Report report = studyReport(*result, view());
    // The first sentence is enough where the section on what changed follows.
    report.insert(report.begin(),
                  {"",
                   {result->bottlenecks.empty() || result->rows.size() != 2 || sentences.empty() ? join(sentences, " ")
                                                                                                 : sentences[0]}});
    for (const Diagnostic& remark : result->diagnostics)
        if (remark.code == Code::OptionWithheld) report[0].say(remark.message());
    showHtml(table_, toHtml(report, 2000));
}

void StudyPage::takeView() {
    shownView_ = view();
    studies_.setView(selected_, shownView_);
}

void StudyPage::select(const std::string& name) {
    selected_ = name;
    refusal_.clear();
    if (const StudyPlan* plan = findByName(document_.studies(), name)) {
        form_->setPlan(*plan);
        shownView_ = plan->view;
    }
    view_->resetView();
    refreshIfShown();
}

void StudyPage::start() {
    try {
        StudyPlan plan = form_->plan();
        for (std::string* key : {&shownView_.measure, &shownView_.against}) // the new study may not have it
            if (const MeasureInfo* info = findByName(measures(), key->substr(0, key->find('.')));
                info && info->finiteOnly && !measuredBy(&plan, *info))
                key->clear();
        measure_->offer(document_.problem(), shownView_.measure, &plan); // which drops a class that has gone
        against_->offer(document_.problem(), shownView_.against, &plan);
        plan.view = view();
        const bool hasCurves = !plan.ranges.empty();
        refusal_.clear();
        const std::string name = studies_.start(std::move(plan));
        if (std::exchange(selected_, name) != name && hasCurves) shownAs_->setCurrentIndex(0);
        view_->resetView();
    } catch (const InputError& error) {
        refusal_ = tr("⚠ Not started. %1").arg(sentence(qs(error.what())));
    }
    refreshIfShown();
}

void StudyPage::askToRename() {
    bool accepted = false;
    const QString name =
        QInputDialog::getText(this, tr("Name the study"), tr("Name:"), QLineEdit::Normal, qs(selected_), &accepted);
    try {
        if (!accepted) return;
        studies_.rename(std::string(selected_), name.toStdString());
        selected_ = name.toStdString();
        refreshIfShown();
    } catch (const InputError& error) {
        emit document_.refused(sentence(qs(error.what())));
    }
}

void StudyPage::askToRemove() {
    const QString question = tr("Delete “%1” and its results? That cannot be undone.").arg(qs(selected_));
    if (ask(this, tr("Delete the study"), question, {tr("&Delete"), tr("Cancel")}) != 0) return;
    studies_.remove(std::string(selected_));
    select(document_.studies().empty() ? "" : document_.studies().back().name);
}

void StudyPage::comparePolicies() {
    form_->reset();
    shownView_ = {};
    start();
}

void StudyPage::sweep(const std::string& name) {
    form_->vary(name);
    shownView_ = {};
    start();
}

void StudyPage::compareScenarios() {
    form_->takeAllScenarios();
    shownAs_->setCurrentIndex(1); // the edits and every measure
    start();
}

} // namespace hm
