#include "widgets/arrivals/log_dialog.h"

#include "engine/base/system/files.h"
#include "engine/formats/logs/certainty.h"
#include "engine/presentation/figures/log_figures.h"
#include "engine/requests/analyse.h"
#include "engine/requests/fit_check.h"
#include "widgets/arrivals/log_form.h"
#include "widgets/common/encoding_choice.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/paths.h"
#include "widgets/common/remedies.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/plots/plot_view.h"

#include <QDialog>
#include <QFileInfo>
#include <QHeaderView>
#include <QProgressBar>
#include <QPushButton>
#include <QTableWidget>
#include <QTextBrowser>

namespace hm {
namespace {

constexpr int logViews = 3;

class LogDialog final : public QDialog {
public:
    LogDialog(QWidget* parent, Document& document, const QString& path)
        : QDialog(parent), document_(document), path_(pathBytes(path)) {
        setWindowTitle(tr("Arrivals from %1").arg(QFileInfo(path).fileName()));
        classes_->setAccessibleName(tr("Classes of the log"));
        classes_->setHorizontalHeaderLabels({tr("in the log"), tr("in the model")});
        classes_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
        classes_->verticalHeader()->hide();
        classes_->setEditTriggers(QAbstractItemView::AllEditTriggers);
        schedules_->setCurrentIndex(static_cast<int>(Pattern::Both));
        adding_->setChecked(document.model().classes.empty());
        progress_->setAccessibleName(tr("Progress"));
        QWidget* left = column({form_,
                                plainLabel(tr("Rename a class below. One name merges two; no name leaves one out.")),
                                {classes_, 1},
                                adding_,
                                row({new QLabel(schedules_->accessibleName()), {schedules_, 1}})});
        left->setFixedWidth(24 * fontMetrics().height());
        QWidget* right = column({row({{view_, 1}, usesLaw_, plot_->exportButton()}), {plot_, 1}, {notes_, 1}});
        buttons_->addButton(replay_, QDialogButtonBox::ActionRole);
        fillWith(this, column({{row({left, {right, 1}}), 1}, row({{progress_, 1}, {buttons_, 1}})}, 8));
        connect(classes_, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* item) {
            renames_[loaded_.log.classes[item->row()].logged] = trimmed(item->text().toStdString());
            study();
        });
        connect(adding_, &QCheckBox::toggled, this, &LogDialog::study);
        connect(schedules_, &QComboBox::activated, this, &LogDialog::study);
        connect(view_, &QComboBox::activated, this, &LogDialog::showPlot);
        connect(usesLaw_, &QCheckBox::clicked, this, [this](bool on) {
            partInView()->usesLaw = on;
            showNotes();
        });
        connect(&job_, &Job::failed, this, [this](const QString& why) {
            plot_->setMessage(sentence(why));
            if (!loaded_.log.rows) showHtml(notes_, toHtml({lines_}));
        });
        connect(&job_, &Job::finished, progress_, &QWidget::hide);
        resize(1180, 660);
        read();
    }

    void accept() override {
        if (!document_.applyToAll(tr("Arrivals from a log"), [this](Model& model) {
                model.continuous = model.continuous || model.classes.empty();
                setArrivals(model, fit_);
            }))
            return;
        setReplay(document_, nullptr);
        QDialog::accept();
    }

private:
    void showBusy() {
        for (QWidget* control :
             std::initializer_list<QWidget*>{buttons_->button(QDialogButtonBox::Ok), replay_, view_, usesLaw_})
            control->setEnabled(false);
        plot_->setMessage(tr("Reading…"));
        showHtml(notes_, {});
        progress_->setValue(0);
        progress_->show();
    }

    void read() {
        showBusy();
        loaded_ = {}; // a large log must not be held twice
        classes_->setRowCount(0);
        job_.start([this, path = path_, asked = form_->options(),
                    base = document_.snapshot().model](const Stop& stop, const Job::Post& post) {
            LogOptions options = asked;
            if (options.unit.empty()) options.unit = base->unit;
            const std::string start = within(path, [&] { return FileBlocks(path).next(previewBytes); });
            post([this, lines = encodingPreview(start, options.encoding)] { lines_ = lines; });
            post([this, headings = logHeadings(path, options)] { form_->setHeadings(headings); });
            const auto report = [&](double share) {
                post([this, share] { progress_->setValue(qRound(100 * share)); });
            };
            post([this, loaded = readLog(path, options, stop, report)] {
                loaded_ = loaded;
                study();
                listClasses();
            });
        });
    }

    void listClasses() {
        const QSignalBlocker quiet(classes_);
        classes_->setRowCount(count(loaded_.log.classes));
        for (int row = 0; row < classes_->rowCount(); ++row) {
            const ArrivalLog::Class& item = loaded_.log.classes[row];
            auto* logged = new QTableWidgetItem(qs(item.logged));
            logged->setFlags(Qt::ItemIsEnabled);
            classes_->setItem(row, 0, logged);
            classes_->setItem(row, 1, new QTableWidgetItem(qs(item.name)));
        }
        if (classes_->rowCount() <= 200) classes_->resizeRowsToContents();
    }

    void study() {
        if (!loaded_.log.rows) return;
        showBusy();
        for (ArrivalLog::Class& item : loaded_.log.classes)
            if (renames_.contains(item.logged)) item.name = renames_[item.logged];
        Strings classes = document_.problem().classNames;
        for (const std::string& name : adding_->isChecked() ? loaded_.log.names() : Strings())
            if (std::ranges::count(classes, name) == 0) classes.push_back(name);
        job_.start([this, classes, pattern = static_cast<Pattern>(schedules_->currentIndex()),
                    choice = document_.runChoice(), log = loaded_.log,
                    base = document_.snapshot().model](const Stop& stop, const Job::Post& post) {
            const Fit fit = fitLog(log, classes, stop, pattern);
            LogHabits habits = habitsOf(log, classes, stop);
            Report verdict;
            Model model = *base;
            model.run = choice;
            setArrivals(model, fit);
            const Problem problem = compile(model);
            const Certainty certainty = certaintyOf(problem, log.span, habits, stop);
            if (!model.hyperedges.empty()) {
                judgeStretches(habits, problem, stop);
                verdict.push_back(fittedVerdictSection(
                    problem, analyseWithTrial(problem, {.last = Analysis::Stage::Trial}, stop, model.run), certainty));
                if (!certainty.tooShortToTell()) verdict[0].title += ", at the mean rates";
            }
            verdict.push_back(ratesSection(problem, certainty, log));
            post([=, this] {
                fit_ = fit;
                habits_ = habits;
                verdict_ = verdict;
                check_ = {};
                showResults();
            });
            if (model.hyperedges.empty()) return;
            const auto report = [&](double share) {
                post([this, share] { progress_->setValue(qRound(100 * share)); });
            };
            post([this, check = fitCheckSection(checkFit(model, fit, log, model.run, stop, report))] {
                check_ = check;
                showNotes();
            });
        });
    }

    void showResults() {
        Strings views{"The rate through the log", "By hour of the day", "By day of the week"};
        for (const FittedSource& source : fit_.sources)
            for (const FittedSource::Part& part : source.parts)
                views.push_back("Batch sizes of " + part.name +
                                (source.parts.size() > 1 ? ", in batches of " + source.label() : ""));
        setItems(view_, views);
        for (QWidget* control : std::initializer_list<QWidget*>{buttons_->button(QDialogButtonBox::Ok), replay_, view_})
            control->setEnabled(true);
        showPlot();
        showNotes();
    }

    FittedSource::Part* partInView() {
        int index = view_->currentIndex() - logViews;
        for (FittedSource& source : fit_.sources)
            for (FittedSource::Part& part : source.parts)
                if (index-- == 0) return &part;
        return nullptr;
    }

    void showPlot() {
        const FittedSource::Part* part = partInView();
        usesLaw_->setVisible(part != nullptr);
        usesLaw_->setEnabled(part && part->law);
        usesLaw_->setChecked(part && part->law && part->usesLaw);
        usesLaw_->setText(part && part->law ? tr("Use the named law") : tr("No named law fits"));
        try {
            plot_->setFigure(part ? sizeFigure(*part, loaded_.log)
                                  : stretchFigure(habits_, static_cast<LogView>(view_->currentIndex()), loaded_.log));
            plot_->setMessage({});
            plot_->resetView();
        } catch (const InputError& error) {
            plot_->setMessage(sentence(qs(error.what())));
        }
    }

    void showNotes() {
        Report report{{"", {loaded_.reading}}, lines_};
        for (const auto* warnings : {&loaded_.warnings, &fit_.warnings})
            for (const Warning& warning : *warnings) report[0].say("⚠ " + withControl(warning).toStdString());
        if (const Warning why = whyNoSchedule(fit_, static_cast<Pattern>(schedules_->currentIndex()));
            !why.text.empty())
            report[0].say(withControl(why).toStdString());
        report.push_back(fitSection(fit_, loaded_.log.unit));
        report.push_back(check_);
        std::ranges::copy(verdict_, std::back_inserter(report));
        report.push_back(habitsReport(habits_, loaded_.log, fit_.scheduled())[0]);
        showHtml(notes_, toHtml(report, 200));
    }

    void acceptAndReplay() {
        accept();
        if (result() == QDialog::Accepted) setReplay(document_, std::make_shared<const ArrivalLog>(loaded_.log));
    }

    Document& document_;
    std::string path_;
    LoadedLog loaded_;
    Options renames_;
    Fit fit_;
    LogHabits habits_;
    Report verdict_;
    Section check_;
    Section lines_;
    LogForm* form_ = new LogForm([this] { read(); });
    QTableWidget* classes_ = new QTableWidget(0, 2);
    QCheckBox* adding_ = new QCheckBox(tr("Add classes that the model lacks"));
    QComboBox* schedules_ =
        comboBox(tr("Schedules"), {tr("Steady rates"), tr("Rates by hour of the day"), tr("Rates by day of the week"),
                                   tr("Rates by hour, day or both")});
    QComboBox* view_ = comboBox(tr("What to plot"));
    QCheckBox* usesLaw_ = new QCheckBox(tr("Use the named law"));
    PlotView* plot_ = new PlotView(tr("The log"));
    QTextBrowser* notes_ = resultView(tr("What the log holds"));
    QProgressBar* progress_ = new QProgressBar;
    QDialogButtonBox* buttons_ = okOrCancel(*this, tr("Use as the arrivals"));
    QPushButton* replay_ = button(tr("Use, and replay the log"), [this] { acceptAndReplay(); });
    Job job_;
};

} // namespace

void askForLog(QWidget* parent, Document& document) {
    const QString path = askOpenPath(parent, QObject::tr("Arrivals from a log"),
                                     {{QObject::tr("Log"), {"csv", "tsv", "txt", "log", "xlsx"}}});
    if (!path.isEmpty()) LogDialog(parent, document, path).exec();
}

void setReplay(Document& document, std::shared_ptr<const ArrivalLog> log) {
    RunChoice choice = document.runChoice();
    choice.replay = std::move(log);
    document.setRunChoice(std::move(choice));
}

} // namespace hm
