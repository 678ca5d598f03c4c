#include "widgets/window/animation_dialog.h"

#include "engine/base/system/atomic_file.h"
#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/job.h"
#include "widgets/export/film.h"

#include <QDialog>
#include <QSpinBox>

namespace hm {

void askToSaveAnimation(const Document& document, QWidget* parent) {
    const QString title = QObject::tr("Export an animation");
    QDialog dialog(parent);
    dialog.setWindowTitle(title);
    QFormLayout* form = formIn(&dialog);
    const auto addNumber = [&](const QString& name, int least, int most, int usual) {
        QSpinBox* box = spinBox(name, least, most, usual, {});
        form->addRow(name, box);
        return box;
    };
    const QSpinBox* steps = addNumber(QObject::tr("Steps to run"), 1, 1000000000, 2000);
    const QSpinBox* frames = addNumber(QObject::tr("Frames"), 2, 1000, 100);
    const QSpinBox* pace = addNumber(QObject::tr("Frames a second"), 1, 25, 10);
    const QSpinBox* width = addNumber(QObject::tr("Width in pixels"), 480, 1920, 960);
    form->addRow(okOrCancel(dialog));
    const QString path = dialog.exec() == QDialog::Accepted
                             ? askSavePath(parent, title, "run", {{QObject::tr("Animated GIF"), {"gif"}}})
                             : QString();
    if (path.isEmpty()) return;
    try {
        const Snapshot& subject = document.snapshot();
        const auto film = std::make_shared<Film>();
        const auto shoot = [=, choice = document.runChoice(), length = steps->value(),
                            shots = frames->value()](const Stop& stop) {
            return std::function<void()>([film, shot = shootFilm(subject.facts, settingsOf(choice, *subject.problem),
                                                                 length, shots, stop)] { *film = shot; });
        };
        if (!runWithProgress(parent, QObject::tr("Running the model…"), shoot)) return;
        runWithProgress(parent, QObject::tr("Drawing the frames…"),
                        [=, plot = plotFilm(*subject.model, *film, width->value()),
                         rate = pace->value()](const Stop& stop) -> std::function<void()> {
                            writeFile(path.toStdString(), filmAsGif(subject, *film, plot, rate, stop));
                            return [] {};
                        });
    } catch (const std::exception& error) {
        showWarning(parent, QObject::tr("The animation was not saved"), qs(error.what()));
    }
}

} // namespace hm
