#include "engine/presentation/figures/study_plot.h"

#include "engine/presentation/figures/run_figures.h"

namespace hm {
namespace {

std::string studyProvenance(const Study& study) {
    const Experiment& experiment = study.runs;
    RunSettings settings = experiment.run;
    settings.policy = join(namesOf(experiment.policies), ", ");
    Model fixed{.title = titleOf(*study.model), .parameters = study.model->parameters};
    for (const Axis& axis : study.sweep.value_or(Sweep()).axes) {
        if (axis.kind == Axis::Kind::OfModel)
            std::erase_if(fixed.parameters,
                          [&](const Parameter& each) { return axis.label(*study.model) == each.name; });
        if (axis.kind == Axis::Kind::Option) settings.options.erase(axis.optionKey());
        if (axis.kind == Axis::Kind::Review) settings.review.reset();
    }
    std::string length = settings.time ? "time " + readable(*settings.time)
                                       : (settings.steps ? counted(*settings.steps, "step", "steps") : "the whole log");
    length = experiment.precision ? format(", aiming at {} %", rounded(100 * *experiment.precision)) : " of " + length;
    return format("{} · {}{}", provenanceOf(fixed, settings),
                  counted(experiment.replications, "replication", "replications"), length);
}

std::string captionOf(const Figure& figure, const StudyResult& result) {
    const auto any = [&](const auto& test) { return std::ranges::any_of(figure.series, test); };
    const auto exact =
        std::ranges::count_if(result.rows, [](const StudyRow& row) { return row.performance.exactTo.has_value(); });
    Strings sentences;
    if (any([](const Series& series) { return series.z.empty() && totalOf(series.margins) > 0; }))
        sentences.emplace_back("Error bars are 95 % confidence intervals.");
    if (exact > 0)
        sentences.push_back(exact == count(result.rows)
                                ? "The values are exact."
                                : format("{} of the {} values are exact.", exact, result.rows.size()));
    Strings solved;
    for (const Series& series : figure.series)
        if (series.style == Series::Style::Line && !series.group.empty() &&
            std::ranges::count(solved, series.group) == 0)
            solved.push_back(series.group);
    if (!solved.empty())
        sentences.push_back(solved.size() == 1 ? format("The curve of {} is exact.", solved[0])
                                               : format("The curves of {} are exact.", listed(solved)));
    if (result.study.sweep && any([](const Series& series) { return series.style == Series::Style::Doubtful; }))
        sentences.push_back(format("Hollow points are rough: their runs were too short{}.",
                                   figure.zLabel.empty() ? ", or their queues grow" : ""));
    return join(sentences, " ");
}

} // namespace

MeasuresShown::MeasuresShown(const StudyResult& result, const std::string& measure, int most) : keys{measure} {
    const MeasureKey key(measure);
    if (!key.ofAllParts()) return;
    std::vector<std::pair<std::string, double>> sizes;
    for (const Variant& variant : result.study.variants())
        for (const std::string& part : key.info->partsIn(variant.facts.problem()))
            if (const std::string name = format("{}.{}", measure, part);
                std::ranges::count(sizes, name, &decltype(sizes)::value_type::first) == 0)
                sizes.emplace_back(name, 0);
    all = count(sizes);
    if (all > most) {
        for (auto& [name, size] : sizes)
            for (const StudyRow& row : result.rows) size += row.performance.measure(name).value_or(Estimate()).mean;
        std::ranges::stable_sort(sizes, std::greater(), &decltype(sizes)::value_type::second);
        sizes.resize(most);
    }
    if (all > 0) keys.clear();
    for (const auto& [name, size] : sizes) keys.push_back(name);
}

Figure finished(Figure figure, const StudyResult& result) {
    const bool tiled = !figure.zLabel.empty();
    double least = std::numeric_limits<double>::infinity();
    double greatest = 0;
    for (const Series& series : figure.series)
        for (const double value : tiled ? series.z : series.y) {
            least = std::fmin(least, value);
            greatest = std::fmax(greatest, value);
        }
    (tiled ? figure.logZ : figure.logY) = (tiled || figure.panels.empty()) && least > 0 && greatest > 30 * least;
    figure.provenance = studyProvenance(result.study);
    figure.caption = captionOf(figure, result);
    return figure;
}

void addEstimate(Series& series, double x, const Estimate& estimate, const Performance& performance) {
    series.add(x, estimate.mean);
    series.margins.push_back(performance.settling.settled() ? estimate.margin.value_or(0) : 0);
}

} // namespace hm
