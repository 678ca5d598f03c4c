#include "engine/base/report.h"
#include "engine/formats/files.h"
#include "engine/model/layout.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/drawing/preview.h"
#include "widgets/inspector/matrix_view.h"
#include "widgets/window/dialogs.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QDialog>
#include <QFileInfo>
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
        auto* matrix = new MatrixView(shown_);
        matrix->setEditTriggers(QAbstractItemView::NoEditTriggers);
        matrix->setFocusPolicy(Qt::NoFocus);
        matrix->setSelectionMode(QAbstractItemView::NoSelection);
        notes_->setMaximumHeight(7 * fontMetrics().height());
        fillWith(this,
                 column({{row({{matrix, 1}, {preview_, 1}}), 1}, notes_, row({transpose_, nullptr, buttons_})}, 8));
        transpose_->setVisible(extensionOf(name_) != "pnml" && extensionOf(name_) != "xml");
        connect(transpose_, &QCheckBox::toggled, this, &ImportDialog::read);
        connect(&job_, &Job::failed, this, [this](const QString& why) { preview_->showMessage(why); });
        resize(1040, 560);
        read();
    }

    std::optional<Loaded> loaded;

private:
    void read() {
        show(std::nullopt);
        job_.start([this, name = name_, bytes = bytes_, transpose = transpose_->isChecked()](const Stop&,
                                                                                             const Job::Post& post) {
            Loaded result = readModel(name, *bytes, {.transpose = transpose});
            spreadOut(result.model);
            completeLayout(result.model);
            post([this, result] { show(result); });
        });
    }

    void show(std::optional<Loaded> result) {
        loaded = std::move(result);
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(loaded.has_value());
        shown_.reset(loaded ? loaded->model : Model());
        Section summary;
        preview_->showMessage(tr("Reading…"));
        if (loaded) {
            const Model& model = loaded->model;
            preview_->showModel(model);
            summary.say(format("{}, {} and {}.", counted(count(model.classes), "class", "classes"),
                               counted(count(model.hyperedges), "hyperedge", "hyperedges"),
                               counted(count(model.sources), "source", "sources")));
            for (const Warning& warning : loaded->warnings) summary.say(warning.text);
        }
        showHtml(notes_, toHtml({summary}));
    }

    std::string name_;
    std::shared_ptr<const std::string> bytes_;
    Document shown_;
    Preview* preview_ = new Preview;
    QTextBrowser* notes_ = resultView(tr("What was read"));
    QCheckBox* transpose_ = new QCheckBox(tr("Transpose: the file's rows are the hyperedges"));
    QDialogButtonBox* buttons_ = okOrCancel(*this, tr("Import"));
    Job job_;
};

} // namespace

std::optional<Loaded> askToImport(QWidget* parent, const QString& path, const std::string& bytes) {
    ImportDialog dialog(parent, path, bytes);
    return dialog.exec() == QDialog::Accepted ? dialog.loaded : std::nullopt;
}

} // namespace hm
