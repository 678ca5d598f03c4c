#include "widgets/arrivals/source_editor.h"

#include "engine/formats/tables/schedule_cells.h"
#include "engine/model/colours.h"
#include "engine/model/moments.h"
#include "engine/model/source_edits.h"
#include "engine/presentation/figures/study_figures.h"
#include "widgets/arrivals/schedule_bars.h"
#include "widgets/inspector/factor_slider.h"
#include "widgets/inspector/field.h"
#include "widgets/inspector/law_editor.h"

#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QPushButton>
#include <QToolButton>

namespace hm {
namespace {

constexpr int mostItemsShown = 12;

/// Random and regular gaps need no picture.
bool hasShapedGaps(const Source& source) {
    return source.gaps && !source.gaps->law.empty() && source.gaps->law != "exponential";
}

} // namespace

SourceEditor::SourceEditor(Workspace& workspace) : workspace_(workspace), document_(workspace.document) {
    moments_->setTextFormat(Qt::RichText);
    path_->setMinimumHeight(10 * fontMetrics().height());
    fillWith(this, column({form_, results_, nullptr}));
    document_.changes().watch(Change::Model | Change::Selection, this, &LazyPage::refreshIfShown);
    connect(&job_, &Job::failed, this, [this] { path_->setFigure({}); });
}

void SourceEditor::refresh() {
    const Model& model = document_.model();
    const Source* source = sourceInHand(model, document_.selection().parts);
    results_->setVisible(source != nullptr);
    if (!source) {
        if (QFormLayout* form = form_->reshape({}))
            form->addRow(plainLabel(tr("Choose a source to edit it. One source can bring several classes at once, "
                                       "in batches of random size.")));
        return;
    }
    std::string shape = format("{} {} {} {} {} {}", source->id, static_cast<int>(source->kind), hasShapedGaps(*source),
                               source->schedule.has_value(), model.unit, join(namesOf(model.classes), "\n"));
    for (const Delivery& delivery : source->items) shape += format(" {}", delivery.item);
    if (QFormLayout* form = form_->reshape(shape)) build(*form, *source);
    const auto index = static_cast<int>(source - model.sources.data());
    moments_->setText(qs(toHtml({sourceMoments(document_.problem(), index)}, mostItemsShown)));
    job_.start([this, index, now = document_.snapshot()](const Stop&, const Job::Post& post) {
        post([this, figure = samplePathFigure(*now.model, *now.problem, index)] { path_->setFigure(figure); });
    });
}

void SourceEditor::build(QFormLayout& form, const Source& source) {
    const Id id = source.id;
    QComboBox* kind = comboBox(tr("Kind of source"), {tr("batch"), tr("flow"), tr("gamma"), tr("inverse-Gaussian")});
    kind->setCurrentIndex(static_cast<int>(source.kind));
    connect(kind, &QComboBox::activated, this, [this, id](int index) {
        document_.apply(tr("Change kind of source"),
                        [&](Model& model) { setSourceKind(model, id, static_cast<SourceKind>(index)); });
    });
    form.addRow(tr("Name"), row({{new Field(document_, nameBinding(id), tr("none")), 1}, kind}));
    form.addRow(
        document_.model().unit.empty() ? tr("Rate") : tr("Rate %1").arg(qs(perUnit(document_.model().unit))),
        row({{new Field(document_, numberBinding(tr("Rate of the source"),
                                                 [id](auto& model) -> auto& { return byId(model.sources, id).rate; })),
              2},
             {new FactorSlider(workspace_, {id}), 3}}));
    if (source.variance)
        form.addRow(tr("Variance"),
                    new Field(document_, optionalBinding(tr("Variance of the source"), [id](auto& model) -> auto& {
                                  return byId(model.sources, id).variance;
                              })));
    if (source.kind == SourceKind::Batch) addGaps(form, source);
    addSchedule(form, source);
    form.addRow(
        heading(source.kind == SourceKind::Batch ? tr("Batch size: how many come at once") : tr("What it brings")));
    for (const Delivery& delivery : std::span(source.items).first(std::min(count(source.items), mostItemsShown))) {
        const Id item = delivery.item;
        const auto remove = [=, this] {
            document_.apply(tr("Remove class from source"), [&](Model& model) {
                std::erase_if(byId(model.sources, id).items, [&](const Delivery& each) { return each.item == item; });
            });
        };
        form.addRow(new LawEditor(document_, {id, item}, [=, this](QWidget* choice) {
            const Model& now = document_.model();
            const QString name = qs(nameOfPart(now, item));
            return row({nameLabel(name, QColor(qs(classColour(now, indexById(now.classes).at(item))))),
                        {choice, 1},
                        iconButton("remove", tr("Stop bringing %1").arg(name), remove)});
        }));
    }
    if (count(source.items) > mostItemsShown)
        form.addRow(plainLabel(
            tr("It brings %1 more classes, which are not shown.").arg(count(source.items) - mostItemsShown)));
    QComboBox* picker = comboBox(tr("Add a class to the source"));
    picker->setPlaceholderText(tr("Also bring a class…"));
    for (const ItemClass& item : document_.model().classes)
        if (!findByItem(source.items, item.id)) picker->addItem(qs(item.name), item.id);
    picker->setEnabled(picker->count() > 0);
    connect(picker, &QComboBox::activated, this, [this, picker, id] {
        document_.apply(tr("Add class to source"), [&](Model& model) {
            byId(model.sources, id).items.push_back({picker->currentData().toInt(), {}});
        });
    });
    form.addRow(picker);
}

void SourceEditor::addGaps(QFormLayout& form, const Source& source) {
    const auto makeRow = [](QWidget* choice) {
        choice->setToolTip(tr(
            "Whatever their law, the gaps are scaled to the mean 1 ÷ rate. Any but random gaps make time continuous."));
        return row({{plainLabel(tr("Time between batches")), 1}, {choice, 1}});
    };
    form.addRow(new LawEditor(document_, {.source = source.id}, makeRow, hasShapedGaps(source)));
    if (hasShapedGaps(source))
        form.addRow(plainLabel(tr("Only the shape counts: these times are scaled so that their mean is 1 ÷ rate.")));
}

void SourceEditor::addSchedule(QFormLayout& form, const Source& source) {
    const Id id = source.id;
    auto* follows = new QCheckBox(tr("Follows a schedule"));
    follows->setChecked(source.schedule.has_value());
    follows->setToolTip(
        tr("The rate is then multiplied by a factor that changes with time. This makes time continuous."));
    connect(follows, &QCheckBox::clicked, this, [this, id](bool on) {
        document_.apply(on ? tr("Add schedule") : tr("Remove schedule"), [&](Model& model) {
            byId(model.sources, id).schedule = on ? std::optional(evenSchedule(model.unit)) : std::nullopt;
            model.continuous = model.continuous || on;
        });
    });
    const auto scheduleIn = [id](auto& model) -> auto& {
        auto& schedule = byId(model.sources, id).schedule;
        if (!schedule) throw InputError("the schedule has been removed");
        return *schedule;
    };
    if (!source.schedule) {
        form.addRow(follows);
        return;
    }
    QPushButton* paste = button(tr("Paste"), [=, this] {
        document_.apply(tr("Paste schedule"), [&](Model& model) {
            scheduleIn(model) = pastedSchedule(QGuiApplication::clipboard()->text().toStdString(),
                                               scheduleIn(model).period, model.unit);
        });
    });
    paste->setToolTip(
        tr("From a spreadsheet: a column of times and one of factors, or factors alone to spread over the period."));
    form.addRow(row({{follows, 1}, paste}));
    form.addRow(new ScheduleBars(document_, id));
    const auto listField = [&](const QString& name, std::vector<Number> RateSchedule::* list, const QString& tip) {
        auto* field = new Field(
            document_, {name, [=](const Model& model, const Problem&) { return listText(scheduleIn(model).*list); },
                        [=](Model& model, const std::string& text) {
                            scheduleIn(model).*list = numbersInList(text);
                            if (list == &RateSchedule::times)
                                scheduleIn(model).factors.resize(scheduleIn(model).times.size(), {"1"});
                        }});
        field->setToolTip(tip);
        form.addRow(name, field);
    };
    listField(tr("Times"), &RateSchedule::times,
              tr("When each stretch starts, with commas between. Type these first."));
    listField(tr("Factors"), &RateSchedule::factors, tr("One for each time. They may use parameters."));
    form.addRow(tr("Period"),
                new Field(document_,
                          optionalBinding(tr("Period"), [=](auto& model) -> auto& { return scheduleIn(model).period; }),
                          tr("none: the last factor holds")));
}

} // namespace hm
