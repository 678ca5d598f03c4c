#include "widgets/plots/export_dialog.h"

#include "widgets/common/file_dialogs.h"
#include "widgets/common/layouts.h"
#include "widgets/common/paths.h"
#include "widgets/common/text.h"
#include "widgets/plots/figure_export.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QSettings>
#include <QSpinBox>
#include <QTimer>

namespace hm {
namespace {

class ExportDialog final : public QDialog {
public:
    ExportDialog(QWidget* parent, Figure figure) : QDialog(parent), figure_(std::move(figure)) {
        setWindowTitle(tr("Export the plot"));
        for (const Paper& paper : paperPresets()) preset_->addItem(paper.title);
        preset_->addItem(tr("Another size"));
        auto* fields = new QWidget;
        form_ = formIn(fields);
        form_->addRow(tr("Size"), preset_);
        form_->addRow({}, row({width_, new QLabel("×"), height_}));
        addText(tr("Title"), figure_.title);
        addText(tr("Label across"), figure_.xLabel);
        if (figure_.panels.size() <= 3) addText(tr("Label up"), figure_.yLabel); // more have no room for one
        if (!figure_.zLabel.empty()) addText(tr("Colours"), figure_.zLabel);
        addText(tr("Caption"), figure_.caption);
        // A heat map's tiles are spaced for the scale that they have.
        const bool tiled =
            !figure_.zLabel.empty() ||
            (!figure_.series.empty() && (figure_.series[0].inCells() || figure_.series[0].style == Series::Style::Row));
        addSwitch(tr("Log scale across"), figure_.logX)->setEnabled(!tiled && figure_.categories.empty());
        addSwitch(tr("Log scale up"), figure_.logY)->setEnabled(!tiled);
        if (!figure_.zLabel.empty()) addSwitch(tr("Log scale of colours"), figure_.logZ);
        form_->addRow(tr("Legend"), legend_);
        addSwitch(tr("Print the model, policy and seed"), withSource_);
        fields->setFixedWidth(24 * fontMetrics().height());

        preview_->setAccessibleName(tr("Preview"));
        preview_->setAlignment(Qt::AlignCenter);
        preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        fillWith(this, column({{row({fields, {preview_, 1}}), 1}, okOrCancel(*this, tr("Save…"))}, 10));
        resize(62 * fontMetrics().height(), 30 * fontMetrics().height());
        soon_.setSingleShot(true);
        soon_.setInterval(60);
        soon_.callOnTimeout(this, [this] { showPreview(); });
        connect(preset_, &QComboBox::activated, this, [this] { takePreset(); });
        connect(legend_, &QComboBox::activated, this, [this] {
            legendChosen_ = true;
            soon_.start();
        });
        for (const QSpinBox* side : {width_, height_})
            connect(side, &QSpinBox::valueChanged, this, [this] { soon_.start(); });
        preset_->setCurrentIndex(std::clamp(QSettings().value("plotPreset", 1).toInt(), 0, count(paperPresets())));
        takePreset();
    }

    /// It stays open until a file is written.
    void accept() override {
        const QString path = askSavePath(
            this, tr("Export the plot"), "plot",
            {{tr("PDF"), {"pdf"}}, {tr("SVG"), {"svg"}}, {tr("PNG"), {"png"}}, {tr("Data as CSV"), {"csv"}}});
        if (path.isEmpty()) return;
        try {
            saveFigure(dressed(), pathBytes(path), paper(), withSource_);
            QSettings().setValue("plotPreset", preset_->currentIndex());
            QDialog::accept();
        } catch (const std::exception& error) {
            showWarning(this, tr("The plot was not exported"), qs(error.what()));
        }
    }

private:
    void resizeEvent(QResizeEvent*) override { soon_.start(); }

    void addText(const QString& name, std::string& text) {
        auto* field = new QLineEdit(qs(text));
        field->setAccessibleName(name);
        field->setCursorPosition(0);
        connect(field, &QLineEdit::textEdited, this, [this, &text](const QString& typed) {
            text = typed.toStdString();
            soon_.start();
        });
        form_->addRow(name, field);
    }

    QCheckBox* addSwitch(const QString& name, bool& on) {
        auto* box = new QCheckBox(name);
        box->setChecked(on);
        connect(box, &QCheckBox::toggled, this, [this, &on](bool ticked) {
            on = ticked;
            soon_.start();
        });
        form_->addRow(box);
        return box;
    }

    [[nodiscard]] bool isPreset() const { return preset_->currentIndex() < count(paperPresets()); }
    [[nodiscard]] Paper paper() const {
        return isPreset() ? paperPresets()[preset_->currentIndex()]
                          : Paper::ofPixels({width_->value(), height_->value()});
    }
    [[nodiscard]] Figure dressed() const {
        Figure figure = figure_;
        figure.legend = static_cast<LegendPlace>(legend_->currentIndex());
        if (figure.zLabel.empty() && std::ranges::count(figure.series, Series::Style::Tiles, &Series::style) > 0)
            figure.zLabel = " ";
        return figure;
    }

    void takePreset() {
        for (QSpinBox* side : {width_, height_}) side->setEnabled(!isPreset());
        const Paper chosen = paper();
        width_->setValue(chosen.pixels.width());
        height_->setValue(chosen.pixels.height());
        if (!legendChosen_) legend_->setCurrentIndex(static_cast<int>(chosen.legend));
        soon_.start();
    }

    void showPreview() {
        const Picture picture = figurePicture(dressed(), paper(), withSource_);
        QImage image = picture.image(picture.size.scaled(preview_->size() * devicePixelRatioF(), Qt::KeepAspectRatio));
        image.setDevicePixelRatio(devicePixelRatioF());
        preview_->setPixmap(QPixmap::fromImage(image));
    }

    Figure figure_;
    bool withSource_ = true;
    bool legendChosen_ = false;
    QFormLayout* form_ = nullptr;
    QComboBox* preset_ = comboBox(tr("Size"));
    QSpinBox* width_ = spinBox(tr("Width"), 200, 16000, defaultPlotSize.width(), tr(" px"));
    QSpinBox* height_ = spinBox(tr("Height"), 200, 16000, defaultPlotSize.height(), tr(" px"));
    QComboBox* legend_ =
        comboBox(tr("Legend"), {tr("On the right"), tr("Below"), tr("Inside, top left"), tr("Inside, top right"),
                                tr("Inside, bottom left"), tr("Inside, bottom right"), tr("None")});
    QLabel* preview_ = new QLabel;
    QTimer soon_;
};

} // namespace

void askToExport(QWidget* parent, const Figure& figure) {
    ExportDialog(parent, figure).exec();
}

} // namespace hm
