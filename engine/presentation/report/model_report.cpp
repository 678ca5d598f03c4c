#include "engine/presentation/report/model_report.h"

#include "engine/formats/scenarios.h"
#include "engine/model/differences.h"
#include "engine/presentation/answers/advice.h"
#include "engine/presentation/answers/findings.h"
#include "engine/presentation/answers/reports.h"
#include "engine/presentation/figures/study_figures.h"
#include "engine/presentation/figures/study_plot.h"
#include "engine/requests/analyse.h"

namespace hm {
namespace {

constexpr int secondsForThePolicy = 20;
constexpr int mostRulesOnPageOne = 8;
constexpr int mostRowsInAStudy = 30;
constexpr int mostRowsInTheAppendix = 40;

std::string headed(const std::string& title) {
    return format("<h2>{}</h2>\n", escapeMarkup(title));
}

std::string paragraph(const Strings& sentences) {
    return sentences.empty() ? "" : format("<p>{}</p>\n", escapeMarkup(join(sentences, " ")));
}

class Reporter {
public:
    Reporter(const Model& model, const Illustrator& illustrator, const Stop& stop,
             const std::function<void(const std::string&)>& progress)
        : model_(std::make_shared<const Model>(model)), facts_(compile(model)), illustrator_(illustrator), stop_(stop),
          progress_(progress) {}

    ModelReport write(const KnownResults& known) {
        say("Analysing the model");
        const Analysis analysis = analyseWithTrial(facts_, {}, stop_, model_->run);
        addVerdict(analysis);
        addPolicy();
        if (!model_->studies.empty()) summary_.push_back({headed("What the studies found")});
        for (const StudyPlan& plan : model_->studies)
            addStudy(plan, known.contains(plan.name) ? known.at(plan.name) : nullptr);
        if (const std::string notes = illustrator_.notes(*model_); !trimmed(model_->notes).empty())
            details_.push_back({headed("Notes") + notes});
        if (!details_.empty()) details_[0].startsAPage = true;
        ModelReport report{titleOf(*model_), std::move(summary_)};
        std::ranges::move(details_, std::back_inserter(report.parts));
        addAppendix(report.parts, analysis);
        return report;
    }

private:
    [[nodiscard]] const Problem& problem() const { return facts_.problem(); }
    void say(const std::string& what) const {
        if (progress_) progress_(what);
    }

    [[nodiscard]] std::string plotted(Figure figure) const {
        throwIfStopped(stop_);
        figure.provenance.clear();
        return illustrator_.plot(figure);
    }

    void addVerdict(const Analysis& analysis) {
        const Judgement judgement = judgementOf(problem(), analysis);
        const std::vector<Bottleneck> bottlenecks = analysis.bottlenecks.value_or(std::vector<Bottleneck>());
        std::string html;
        if (!model_->scenarios.empty())
            html = paragraph({format("This page is about the scenario {}.", inQuotes(drawnScenario(*model_)))});
        html += headed("Can the queues be kept from growing?");
        html += format("<p><b>{}.</b> {}</p>\n", escapeMarkup(judgement.headline), escapeMarkup(judgement.explanation));
        for (const std::string& more : {analysis.shortage, bottleneckText(problem(), bottlenecks)})
            if (!more.empty()) html += paragraph({more});
        std::map<Id, std::string> marks;
        for (const Bottleneck& each : bottlenecks)
            marks[problem().classIds[each.item]] = roomText(each.room) + " to spare";
        summary_.push_back({html, illustrator_.drawing(*model_, marks)});
        summary_.push_back(
            {"<p class=\"caption\">Each circle is a class: a kind of item, with its own queue. Each square is a "
             "hyperedge: a way for items to leave together. A dashed arrow leads to what is made.</p>\n"});
    }

    [[nodiscard]] StudyResult run(const StudyPlan& plan, const std::string& what) const {
        StudyResult result =
            runStudy(studyOf(plan, model_, facts_, model_->run), stop_,
                     [&](double share, const StudyResult&) { say(format("{}: {:.0f} %", what, 100 * share)); });
        throwIfStopped(stop_);
        return result;
    }

    void addPolicy() {
        RunChoice choice = model_->run;
        choice.policy = policyOf(choice, problem());
        std::string html = headed("The policy, and what it gives");
        std::string rules;
        Strings words{format("A policy is the rule for which matchings to make. Here it is {}.",
                             choiceText(choice.policy, choice.options))};
        try {
            words.push_back(format("In short: {}.", policyNamed(choice.policy).title));
            if (policyNamed(choice.policy).guarantee == Guarantee::None)
                words.emplace_back("On some models it lets queues grow where another would not.");
            const StudyResult result =
                run({.policies = {choice.policy}, .seconds = secondsForThePolicy}, "Running the policy");
            const Performance& performance = result.performances[0];
            if (performance.unbounded() || !performance.stopped.empty()) throw InputError(performance.note());
            if (const std::string usual = usualPolicies(problem())[0]; choice.policy != usual)
                words.push_back(against(usual, result));
            html += paragraph(words) + toHtml({{"", {measuresTable(performance)}}});
            html +=
                format("<p class=\"caption\">{}</p>\n",
                       performance.exactTo ? "These were solved for, with no simulation."
                       : performance.settling.settled()
                           ? "These come from simulation. Each ± gives a 95 % confidence interval."
                           : "These are rough: the queues change too slowly for the simulation to fix their means.");
            details_.push_back({headed("Where the items wait"), plotted(studyFigure(result, StudyView{"mean_queue"}))});
            // An answer that was solved for has no prices, but the shortest of runs has.
            const auto prices =
                performance.prices || choice.policy != "prices"
                    ? performance.prices
                    : run({.policies = {choice.policy}, .steps = 1}, "Learning prices").performances[0].prices;
            if (prices) rules = toHtml({rulesSection(*prices)}, mostRowsInAStudy);
            if (prices && count(prices->rules) + count(prices->preferences) > mostRulesOnPageOne)
                details_.push_back({std::exchange(rules, {})});
        } catch (const InputError& error) {
            words.push_back(withFullStop(capitalised(error.what())));
            html += paragraph(words);
        }
        summary_.push_back({html + rules});
    }

    /// A reader cannot tell whether a cost is low without another to set beside it.
    [[nodiscard]] std::string against(const std::string& usual, const StudyResult& chosen) const {
        const std::string key = chosen.study.measureShown({});
        const Performance performance =
            run({.policies = {usual}, .seconds = secondsForThePolicy / 4}, "Running " + usual).performances[0];
        if (!performance.measure(key) || !performance.settling.settled() || !chosen.performances[0].settling.settled())
            return {};
        return format("Its {} is {}, against {} under a standard policy, {}.", MeasureKey(key).label(),
                      chosen.performances[0].textOf(key), performance.textOf(key), usual);
    }

    [[nodiscard]] Table measuresTable(const Performance& performance) const {
        const std::string per = perUnit(problem().unit);
        Table table{{"in the long run", "on average"}};
        for (const auto& [key, words] :
             {std::pair<const char*, std::string>{"mean_total_queue", "items that are waiting"},
              {"mean_delay", withUnit("how long an item waits", problem().unit)},
              {"loss_rate", "items lost " + per},
              {"total_cost", "cost " + per},
              {"value_rate", "rewards less the cost, " + per}})
            if (MeasureKey(key).info->suits(problem())) table.push_back({words, performance.textOf(key)});
        return table;
    }

    void addStudy(const StudyPlan& plan, std::shared_ptr<const StudyResult> result) {
        std::string found;
        try {
            if (!result) result = std::make_shared<const StudyResult>(run(plan, "Running " + plan.name));
            const Report changes = changesReport(*result);
            Strings sentences = findingsOf(*result, plan.view);
            if (const std::vector<Variant>& both = result->study.scenarios; both.size() == 2)
                if (const Strings edits = editsBetween(*both[0].model, *both[1].model); edits.size() <= 3)
                    sentences.insert(sentences.begin(), edits.begin(), edits.end());
            found = join(sentences, " ");
            details_.push_back({headed(plan.name) + paragraph(sentences), plotted(studyFigure(*result, plan.view))});
            if (!changes.empty()) details_.push_back({toHtml(changes, mostRowsInAStudy)});
            tables_.push_back({format("<h3>The study {}</h3>\n", escapeMarkup(inQuotes(plan.name))) +
                               toHtml({{"", {studyTable(*result, plan.view)}}}, mostRowsInTheAppendix)});
        } catch (const InputError& error) {
            found = withFullStop(format("It could not be run: {}", error.what()));
        }
        summary_.push_back({format("<p><b>{}.</b> {}</p>\n", escapeMarkup(plan.name), escapeMarkup(found))});
    }

    static Table studyTable(const StudyResult& result, const StudyView& view) {
        const Study& study = result.study;
        Strings keys = MeasuresShown(result, study.measureShown(view), 4).keys;
        if (!view.against.empty()) keys.push_back(MeasuresShown(result, view.against, 1).keys[0]);
        Table table{{study.scenarios.empty() ? "policy" : "scenario"}};
        for (const Axis& axis : study.sweep.value_or(Sweep()).axes)
            table[0].push_back(axis.label(*study.variants().back().model));
        for (const std::string& key : keys) table[0].push_back(MeasureKey(key).label());
        const Strings names = study.contenders();
        for (const StudyRow& row : result.rows) {
            Strings& cells = table.emplace_back(Strings{names[row.contender]});
            for (const Rational& value : row.values) cells.push_back(rounded(toDouble(value)));
            for (const std::string& key : keys)
                cells.push_back(row.performance.unbounded() ? "the queues grow" : row.performance.textOf(key));
        }
        return table;
    }

    void addAppendix(std::vector<ReportPart>& parts, const Analysis& analysis) {
        Report report = fullReport(problem(), analysis);
        if (!analysis.warnings.empty()) {
            Section& warnings = *report.insert(report.begin() + 1, {"Warnings", {}});
            for (const Warning& warning : analysis.warnings) warnings.say(warning.text);
        }
        parts.push_back({headed("Appendix: the proof and the tables"), {}, true});
        std::ranges::move(tables_, std::back_inserter(parts));
        parts.push_back({toHtml(report, mostRowsInTheAppendix)});
        std::vector<int> pair;
        for (const Bottleneck& each : analysis.bottlenecks.value_or(std::vector<Bottleneck>()))
            if (each.busy.empty()) pair.push_back(each.item);
        if (pair.size() < 2) pair.clear();
        for (int v = 0; v < problem().classes() && pair.size() < 2; ++v)
            if (!problem().isResource(v)) pair.push_back(v);
        if (pair.size() >= 2)
            parts.push_back({{},
                             plotted(regionFigure(*model_, problem(), pair[0], pair[1],
                                                  stabilityRegion(withOutlets(problem()), pair[0], pair[1], stop_)))});
    }

    std::shared_ptr<const Model> model_;
    Facts facts_;
    const Illustrator& illustrator_;
    const Stop& stop_;
    const std::function<void(const std::string&)>& progress_;
    // The first page, the pages after it, and the studies' part of the appendix.
    std::vector<ReportPart> summary_;
    std::vector<ReportPart> details_;
    std::vector<ReportPart> tables_;
};

} // namespace

ModelReport writeReport(const Model& model, const Illustrator& illustrator, const KnownResults& known, const Stop& stop,
                        const std::function<void(const std::string&)>& progress) {
    return Reporter(model, illustrator, stop, progress).write(known);
}

} // namespace hm
