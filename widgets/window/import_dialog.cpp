#include "engine/formats/parsing/encodings.h"
#include "engine/formats/parsing/workbook.h"
#include "engine/formats/tables/table.h"
#include "engine/presentation/appearance/layout.h"
#include "engine/requests/analyse.h"
#include "widgets/common/encoding_choice.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/remedies.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/drawing/preview.h"
#include "widgets/inspector/matrix_view.h"
#include "widgets/window/dialogs.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QFileInfo>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTextBrowser>

namespace hm {
namespace {

class ImportDialog final : public QDialog {
public:
    ImportDialog(QWidget* parent, const QString& path, const std::string& bytes)
        : QDialog(parent), name_(QFileInfo(path).fileName().toStdString()),
          bytes_(std::make_shared<const std::string>(bytes)) {
        setWindowTitle(tr("Import %1").arg(qs(name_)));
        matrix_->setEditTriggers(QAbstractItemView::NoEditTriggers);
        matrix_->setFocusPolicy(Qt::NoFocus);
        matrix_->setSelectionMode(QAbstractItemView::NoSelection);
        notes_->setFixedHeight(9 * fontMetrics().height());
        choices_->setFixedWidth(22 * fontMetrics().height());
        fillWith(
            this,
            column(
                {{row({column({choices_, transpose_, flip_, skipHidden_, nullptr}), {matrix_, 2}, {preview_, 3}}), 1},
                 notes_,
                 buttons_},
                8));
        for (const auto& [box, flag] : {std::pair{transpose_, &options_.transpose},
                                        {flip_, &options_.flipSigns},
                                        {skipHidden_, &options_.skipHidden}})
            connect(box, &QCheckBox::toggled, this, [this, option = flag](bool on) {
                *option = on;
                read();
            });
        connect(&job_, &Job::failed, this, [this](const QString& why) {
            if (loaded) return;
            preview_->showMessage(tr("There is no model yet. The reason is below."));
            showHtml(notes_, toHtml({{"", {sentence("⚠ " + why).toStdString()}}, lines_}));
        });
        transpose_->hide();
        skipHidden_->hide();
        resize(1180, 620);
        read();
    }

    std::optional<Loaded> loaded;

private:
    void read() {
        show(std::nullopt);
        job_.start([this, name = name_, bytes = bytes_, options = options_](const Stop& stop, const Job::Post& post) {
            std::optional<TablePlan> plan;
            try {
                if (isWorkbook(*bytes) || isTable(name, decodeText(*bytes, options.encoding))) {
                    plan.emplace(); // so that a shape can be chosen even if planning fails
                    plan = planTable(*bytes, options);
                }
            } catch (const InputError&) { // NOLINT(bugprone-empty-catch): reading says why
            }
            post([this, plan, lines = encodingPreview(*bytes, options.encoding),
                  asksEncoding = !isWorkbook(*bytes) && (plan || !isUtf8Text(*bytes))] {
                lines_ = lines;
                showChoices(plan, asksEncoding);
            });
            Loaded result = readModel(name, *bytes, options);
            spreadOut(result.model);
            completeLayout(result.model);
            post([this, result] { show(result); });
            const Problem problem = compile(result.model);
            post([this, verdict = verdictSection(problem,
                                                 analyseWithTrial(problem, {.last = Analysis::Stage::Trial}, stop))] {
                report_.insert(report_.begin(),
                               {"", {verdict.title + ". " + std::get<std::string>(verdict.blocks[0])}});
                showHtml(notes_, toHtml(report_));
            });
        });
    }

    void showChoices(const std::optional<TablePlan>& table, bool asksEncoding) {
        QFormLayout* form = choices_->reshape(std::to_string(++plans_));
        const auto add = [&](const QString& label, const Strings& items, int chosen,
                             const std::function<void(int)>& choose) {
            QComboBox* box = comboBox(label);
            setItems(box, items);
            box->setPlaceholderText(tr("Choose one"));
            box->setCurrentIndex(chosen);
            form->addRow(label, box);
            connect(box, &QComboBox::activated, this, [this, choose, label](int index) {
                choose(index);
                lastChosen_ = label;
                read();
            });
            if (label == lastChosen_) box->setFocus();
        };
        if (asksEncoding)
            add(tr("Encoding"), encodingTitles(), encodingIndex_,
                [this](int k) { options_.encoding = encodingAt(encodingIndex_ = k); });
        if (!table) return;
        const TablePlan& plan = *table;
        if (plan.sheets.size() > 1)
            add(tr("Sheet"), plan.sheets,
                static_cast<int>(std::ranges::find(plan.sheets, plan.sheet) - plan.sheets.begin()),
                [this, plan](int k) {
                    options_ = {options_.transpose, options_.flipSigns, {}, {}, plan.sheets[k], {},
                                options_.skipHidden};
                });
        Strings titles;
        for (const TableShape& shape : tableShapes()) titles.push_back(shape.title);
        add(tr("Shape"), titles,
            plan.shape && plan.recognised ? static_cast<int>(plan.shape - tableShapes().data()) : -1, [this](int k) {
                options_.shape = tableShapes()[k].name;
                options_.columns.clear();
            });
        Strings columns = plan.headings;
        columns.insert(columns.begin(), "(none)");
        for (int r = 0; r < count(plan.columns); ++r)
            add(labelOfRole(plan.shape->roles[r].name), columns, plan.columns[r] + 1,
                [this, role = plan.shape->roles[r].name, columns](int k) {
                    options_.columns[role] = k == 0 ? "none" : columns[k];
                });
        transpose_->setVisible(plan.shape && plan.shape->read == readMatrixCells);
        skipHidden_->setVisible(plan.hasHiddenCells || options_.skipHidden);
    }

    void show(std::optional<Loaded> result) {
        loaded = std::move(result);
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(loaded.has_value());
        shown_.reset(loaded ? loaded->model : Model());
        matrix_->horizontalHeader()->setVisible(loaded.has_value());
        matrix_->setRowHidden(0, !loaded); // an empty model still has its row of rewards
        report_ = {{}, loaded ? lines_ : Section()};
        preview_->showMessage(tr("Reading…"));
        if (loaded) {
            const Model& model = loaded->model;
            preview_->showModel(model);
            report_[0].say(format("{}, {} and {}. {}", counted(count(model.classes), "class", "classes"),
                                  counted(count(model.hyperedges), "hyperedge", "hyperedges"),
                                  counted(count(model.sources), "source", "sources"), loaded->reading));
            for (const Warning& warning : loaded->warnings) report_[0].say("⚠ " + withControl(warning).toStdString());
        }
        showHtml(notes_, toHtml(report_));
    }

    std::string name_;
    std::shared_ptr<const std::string> bytes_;
    ReadOptions options_;
    int encodingIndex_ = 0;
    int plans_ = 0;
    QString lastChosen_;
    Document shown_;
    MatrixView* matrix_ = new MatrixView(shown_);
    Report report_;
    Section lines_;
    ShapedForm* choices_ = new ShapedForm;
    Preview* preview_ = new Preview;
    QTextBrowser* notes_ = resultView(tr("What was read"));
    QCheckBox* transpose_ = new QCheckBox(tr("Transpose: the rows are hyperedges"));
    QCheckBox* flip_ = new QCheckBox(tr("Flip the signs: negative is consumed"));
    QCheckBox* skipHidden_ = new QCheckBox(tr("Leave out hidden rows and columns"));
    QDialogButtonBox* buttons_ = okOrCancel(*this, tr("Import"));
    Job job_;
};

} // namespace

std::optional<Loaded> askToImport(QWidget* parent, const QString& path, const std::string& bytes) {
    ImportDialog dialog(parent, path, bytes);
    return dialog.exec() == QDialog::Accepted ? dialog.loaded : std::nullopt;
}

} // namespace hm
