#include "tests/support/models.h"

#include "app/commands/remedies.h"
#include "engine/formats/hmatch_upgrade.h"
#include "engine/model/edits.h"
#include "engine/model/laws.h"
#include "engine/model/source_edits.h"
#include "engine/simulation/simulation.h"

namespace hm::testing {

std::string inNewestVersion(std::string text) {
    for (int version = 1; version < hmatch::newestVersion; ++version)
        text = replaced(text, format("\"version\": {},", version), format("\"version\": {},", hmatch::newestVersion));
    return text;
}

const Strings& awkwardNames() {
    static const Strings names{"a_1 & <b>", "50% \"mix\"", "=SUM(A1)", "轮子",    "rate",
                               "x;y,z",     " padded ",    "12",       "'quoted", "back\\slash ]]> $#{~^}"};
    return names;
}

Model awkwardModel() {
    Model model{.title = "<title> & \"more\""};
    for (const std::string& name : awkwardNames())
        setSingleRate(model, addClass(model, std::nullopt, name), Number::of(count(model.classes) + 1));
    for (int v = 0; v < count(model.classes); ++v) {
        const Id edge = joinClasses(model, {model.classes[v].id, model.classes[(v + 1) % model.classes.size()].id});
        renamePart(model, edge, awkwardNames()[v]);
    }
    model.hyperedges[0].arcs[0].weight = Number::typed("-1/2");
    return model;
}

std::string casePath(const std::string& name) {
    return HYPERMATCH_SOURCE_DIR "/tests/cases/" + name;
}
Model caseModel(const std::string& name) {
    return loadModel(casePath(name + ".hmatch")).model;
}
Problem caseProblem(const std::string& name) {
    return compile(caseModel(name));
}
Model modelOf(const std::string& members, int version) {
    return readHmatch(format(R"({{"format": "hypermatch", "version": {}, {}}})", version, members)).model;
}

Problem matrixProblem(const std::vector<std::vector<int>>& rows, const Vector& rates) {
    Strings classes;
    Columns sparseRows;
    for (const auto& row : rows) {
        classes.push_back(letterName(count(classes)));
        sparseRows.push_back(toSparse({row.begin(), row.end()}));
    }
    Strings edges;
    while (edges.size() < rows[0].size()) edges.push_back(format("e{}", edges.size() + 1));
    return problemFrom(classes, edges, transposed(sparseRows, count(edges)), rates);
}

std::string matrixText(const Problem& problem) {
    std::string text = join(problem.classNames, ",") + "|" + join(problem.edgeNames, ",");
    for (const SparseVector& column : problem.columns)
        for (const Rational& weight : toDense(column, problem.classes())) text += " " + weight.get_str();
    for (const Vector* list : {&problem.rates, &problem.initial, &problem.rewards})
        for (const Rational& value : *list) text += ";" + value.get_str();
    return text;
}

Problem randomProblem(Random& random, RandomShape shape) {
    const int classes = 1 + below(random, shape.mostClasses);
    const int edges = 1 + below(random, shape.mostEdges);
    std::vector<std::vector<int>> rows(classes, std::vector<int>(edges));
    Vector rates(classes);
    const bool onFace = below(random, 2) == 0;
    for (int e = 0; e < edges; ++e) {
        for (int arcs = 1 + below(random, 3); arcs > 0; --arcs)
            rows[below(random, classes)][e] =
                (1 + below(random, 3)) * (shape.signedWeights && below(random, 4) == 0 ? -1 : 1);
        const int use = onFace ? below(random, 3) : 0;
        for (int v = 0; v < classes; ++v) rates[v] += use * rows[v][e];
    }
    for (Rational& rate : rates)
        rate = onFace ? std::max<Rational>(0, rate) : fraction(below(random, 7), 1 + below(random, 2));
    Problem problem = matrixProblem(rows, rates);
    for (Rational& initial : problem.initial) initial = below(random, 3) == 0 ? below(random, 8) : 0;
    for (Rational& reward : problem.rewards) reward = below(random, 5) - 1;
    if (!shape.batches || below(random, 3) > 0) return problem;
    // The same mean rates from one source, which brings every class at once.
    problem.streams = {{SourceKind::Batch, 1, 0, {}}};
    for (int v = 0; v < classes; ++v)
        problem.streams[0].items.push_back({v, {.mean = rates[v], .variance = 0, .grain = rates[v]}});
    return problem;
}

Distribution exponentialPatience(const Rational& mean) {
    return {.law = &lawNamed("exponential"), .arguments = {mean}, .mean = mean, .variance = mean * mean};
}

void addLosses(Problem& problem, Random& random, bool onlyExponential) {
    problem.continuous = true;
    for (int v = 0; v < problem.classes(); ++v) {
        const Rational mean = fraction(1 + below(random, 8), 4);
        const bool fixed = !onlyExponential && below(random, 2) == 0;
        if (below(random, 2) == 0)
            problem.patiences[v] =
                fixed ? Distribution{.mean = mean, .variance = 0, .grain = mean} : exponentialPatience(mean);
        if (below(random, 2) == 0) problem.capacities[v] = below(random, 8);
        problem.penalties[v] = below(random, 4);
    }
}

StudyResult studied(const Problem& problem, const Experiment& experiment) {
    Study study(std::make_shared<const Model>(), problem);
    study.runs = experiment;
    study.optimum = Stationary::Answer(); // so that no time is spent on it
    StudyResult result = runStudy(study);
    result.optimum.reset();
    return result;
}

StudyResult swept(const Model& model, const Sweep& sweep, const Experiment& experiment, const Stop& stop,
                  const StudyProgress& progress) {
    Study study(model);
    study.runs = experiment;
    study.sweep = sweep;
    return runStudy(study, stop, progress);
}

Model impatientRush() {
    return readHmatch(R"({"format": "hypermatch", "version": 3, "time": "continuous", "hyperedges": [],
        "classes": [{"name": "a", "patience": {"law": "exponential", "mean": 1}}],
        "arrivals": [{"rate": 10, "items": {"a": 1}, "schedule": {"times": [0, 1], "factors": [3, 0.5], "period": 4}}]})")
        .model;
}

RunResult runToEnd(const Problem& problem, const RunSettings& settings) {
    Simulation simulation(problem, settings);
    simulation.finish();
    return simulation.result();
}

std::pair<Problem, double> triangleAt(const Rational& c) {
    const Problem problem = matrixProblem({{1, 1, 0}, {1, 0, 1}, {0, 1, 1}}, {1, 1, c});
    double weight = 1;
    double length = 0;
    for (const Rational& rate : problem.rates) {
        const double ratio = toDouble(rate / (sum(problem.rates) - rate));
        weight += ratio / (1 - ratio);
        length += ratio / (1 - ratio) / (1 - ratio);
    }
    return {problem, length / weight};
}

double valueOfKeeping(int drivers, double costOfADriver) {
    double weight = 1;
    double weights = 1;
    double value = 0;
    for (int waiting = 1; waiting < 80; ++waiting) {
        const double shortTrips = waiting > drivers ? 4 : 0;
        weight /= waiting / 10.0 + 1 + shortTrips;
        weights += weight;
        value += weight * (10 + shortTrips - waiting * costOfADriver);
    }
    return value / weights;
}

int slowRank(const Columns& vectors, int size) {
    std::vector<std::pair<int, Vector>> pivots;
    for (const SparseVector& sparse : vectors) {
        Vector vector = toDense(sparse, size);
        for (const auto& [place, pivot] : pivots) {
            const Rational factor = vector[place] / pivot[place];
            for (int i = 0; i < size; ++i) vector[i] -= factor * pivot[i];
        }
        if (!isZero(vector)) pivots.emplace_back(toSparse(vector)[0].index, vector);
    }
    return count(pivots);
}

std::string refusalOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const InputError& error) {
        return commands::withFlag(error.reason());
    }
    return {};
}

} // namespace hm::testing
