#include "app/commands/console.h"
#include "engine/base/system/files.h"
#include "engine/formats/logs/certainty.h"
#include "engine/presentation/answers/answers.h"
#include "engine/presentation/figures/log_figures.h"
#include "engine/requests/analyse.h"
#include "engine/requests/fit_check.h"

namespace hm::commands {
namespace {

Json stretchesAnswer(const std::vector<LogStretch>& stretches) {
    return Json::arrayOf(stretches, [](const LogStretch& stretch) {
        return Json::object({{"label", stretch.label},
                             {"length", stretch.length},
                             {"batch_rate", stretch.rate()},
                             {"verdict", stretch.stability ? Json(nameOf(*stretch.stability)) : Json()},
                             {"growth_rate", stretch.growthRate},
                             {"with_losses", stretch.withLosses ? Json(nameOf(*stretch.withLosses)) : Json()}});
    });
}

Json checkAnswer(const FitCheck& check) {
    return Json::arrayOf(check.rows, [](const FitCheck::Row& row) {
        return Json::object({{"measure", row.measure},
                             {"replay", row.replay},
                             {"fitted", row.fitted.mean},
                             {"margin", row.fitted.margin},
                             {"agrees", row.agrees()}});
    });
}

Json fitAnswer(const ArrivalLog& log, const Problem& fitted, const LogHabits& habits, const Certainty& certainty) {
    Json rates = Json::object();
    Json margins = Json::object();
    for (int v = 0; v < fitted.classes(); ++v) {
        rates.add(fitted.classNames[v], toDouble(fitted.rates[v]));
        margins.add(fitted.classNames[v], certainty.margins[v]);
    }
    return Json::object({{"rows", log.rows->size()},
                         {"unit", log.unit},
                         {"time", log.span},
                         {"arrival_rates", rates},
                         {"arrival_rate_margins", margins},
                         {"index_of_dispersion", habits.dispersion},
                         {"long_gaps", habits.gaps},
                         {"time_in_gaps", habits.timeInGaps},
                         {"findings", Json::arrayOf(brokenAssumptions(habits, log), std::identity())},
                         {"by_hour", stretchesAnswer(habits.hours)},
                         {"by_weekday", stretchesAnswer(habits.weekdays)},
                         {"stretches", stretchesAnswer(habits.stretches)}});
}

/// Whether it holds no more than an earlier fit with no base wrote.
bool holdsOnlyArrivals(const std::string& path) {
    try {
        if (readFile(path).empty()) return true;
        const Model model = loadModel(path).model;
        const auto isBare = [](const ItemClass& item) {
            return item == ItemClass{.id = item.id, .name = item.name, .position = item.position};
        };
        return std::ranges::all_of(model.classes, isBare) && model == Model{.continuous = model.continuous,
                                                                            .unit = model.unit,
                                                                            .classes = model.classes,
                                                                            .sources = model.sources,
                                                                            .lastId = model.lastId};
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

void fit(Console& console) {
    const Arguments& arguments = console.arguments;
    const std::vector<Format> formats = console.formats();
    const Format* target = arguments.out.empty() ? nullptr : &writerFor(formats, arguments.out);
    const bool based = !arguments.model.empty();
    if (!based && target && target->read && isOrdinaryFile(arguments.out) && !holdsOnlyArrivals(arguments.out))
        throw InputError(format("{0} would replace all that is in {1}. To change only its arrivals, give it as {2} too",
                                console.spelt("out"), arguments.out, console.spelt("model")));
    console.checkPlot();
    if (based) console.load();
    const ArrivalLog log = console.loadLog();
    const Strings classes = based ? console.problem.classNames : log.names();
    const auto pattern =
        arguments.schedules.empty()
            ? Pattern::Both
            : static_cast<Pattern>(std::ranges::find(patternNames(), arguments.schedules) - patternNames().begin());
    Fit found = within(arguments.log, [&] { return fitLog(log, classes, console.stop(), pattern); });
    console.warn(found.warnings);
    if (const Warning why = whyNoSchedule(found, pattern); !arguments.schedules.empty() && !why.text.empty())
        console.warn(std::vector{why});
    for (FittedSource& source : found.sources)
        for (FittedSource::Part& part : source.parts) part.usesLaw = !arguments.tablesOnly;
    Model model = based ? console.model : Model{.continuous = true};
    setArrivals(model, found);
    const Problem problem = compile(model);
    LogHabits habits = habitsOf(log, classes);
    if (based) judgeStretches(habits, problem);
    const Certainty certainty = certaintyOf(problem, log.span, habits);
    Json json = fitAnswer(log, problem, habits, certainty);
    Report report{ratesSection(problem, certainty, log), fitSection(found, log.unit)};
    std::ranges::move(habitsReport(habits, log, found.scheduled()), std::back_inserter(report));
    json.add("schedules", Json::arrayOf(found.sources, [](const FittedSource& source) {
                 return Json::object({{"source", source.label()},
                                      {"pattern", patternNames()[static_cast<int>(source.schedule.pattern)]}});
             }));
    if (based) {
        const Analysis analysis =
            analyseWithTrial(problem, {.last = Analysis::Stage::Trial}, console.stop(), model.run);
        json.add("verdict", nameOf(analysis.verdict.stability));
        json.add("with_losses", analysis.losses ? Json(nameOf(analysis.losses->answer)) : Json());
        addStock(json, analysis);
        json.add("too_short_to_tell", certainty.tooShortToTell());
        report.push_back(fittedVerdictSection(problem, analysis, certainty));
    }
    if (based && (found.scheduled() || !arguments.schedules.empty())) {
        const FitCheck check = checkFit(model, found, log, model.run, console.stop(),
                                        [&](double share) { console.progress("checking the fit", share); });
        json.add("against_replay", checkAnswer(check));
        report.push_back(fitCheckSection(check));
    }
    console.offerPlot([habits, log, &console](const PlotRequest& request, const Stop&) {
        const std::string& kind = request.kind.empty() ? console.arguments.logPlotKind : request.kind;
        const LogView view =
            kind == "hours" ? LogView::Hours : (kind == "weekdays" ? LogView::Weekdays : LogView::Stretches);
        return within(console.spelt("plot-kind"), [&] { return stretchFigure(habits, view, log); });
    });
    console.madeModel = model;
    if (target) {
        console.write(model, *target);
        json.add("output", arguments.out);
    }
    console.answer(std::move(json), report, target ? format("\nWrote {}.\n", arguments.out) : "");
}

} // namespace hm::commands
