#pragma once

#include "engine/analysis/bottlenecks.h"
#include "engine/requests/solve.h"
#include "engine/requests/sweep.h"
#include "engine/results/replications.h"

// A study goes in, and tables come out. engine/experiments implements this.
namespace hm {

/// The runs of a study. Replication r has the seed `run.seed + r` under every policy and at every point, so all meet
/// the same arrivals, and the numbers do not depend on the threads.
struct Experiment {
    RunSettings run;
    std::vector<PolicyChoice> policies;
    int replications = 5;
    /// 0 for every core.
    int threads = 0;
    /// If given, each policy's runs are lengthened until the margin of its mean is at most this share of it.
    std::optional<double> precision;
    /// The review period as an expression, if it is to follow a parameter that is swept.
    std::string review;
    /// With a precision, a limit on the time. The runs then start short, and the policies share the time fairly. The
    /// numbers depend on the computer only if the time runs out.
    std::optional<double> secondsAllowed;
    /// Whether to solve, and not to run, wherever that is cheap.
    bool exactWhereCheap = false;
    std::optional<FiniteHorizon> finite;
};

/// Gives the experiment the options and review of `choice` as they were typed, so that they follow a swept parameter.
/// Options that go to none of its policies are left out.
void takeExpressions(Experiment& experiment, const RunChoice& choice, const Problem& problem);

/// The mean time between two steps of such a run. Throws InputError.
double meanStepLength(const Problem& problem, const RunSettings& settings);

/// One of the models of a study.
struct Variant {
    std::string name;
    std::shared_ptr<const Model> model;
    Facts facts;
};

/// What to run, and what to measure.
struct Study {
    Study(std::shared_ptr<const Model> subject, Facts known) : model(std::move(subject)), facts(std::move(known)) {}
    /// Throws InputError.
    explicit Study(const Model& subject) : Study(std::make_shared<const Model>(subject), compile(subject)) {}

    std::shared_ptr<const Model> model;
    Facts facts;
    /// Left as they are here, the runs are 5 replications of 100,000 steps of the default policy, one of a whole log,
    /// or 100 to a finite horizon. Options are meant for the first policy. The name "usual" stands for `usualPolicies`.
    Experiment runs{.run = {.policy = ""}, .replications = 0};
    /// Just one run of one policy, with every measure, and with intervals from the run itself.
    bool oneRun = false;
    /// What varies. If nothing does, the policies are ranked.
    std::optional<Sweep> sweep;
    /// If there are any, these are run in place of `model`. The others are compared with the first.
    std::vector<Variant> scenarios;
    /// What its figure and its sentences are about.
    StudyView view;

    // What is wanted besides the tables.

    /// Of one run: the queues over time, for plots.
    bool history = false;
    /// Of one run that measures waits: the share that was served within this time.
    std::optional<double> servedWithin;
    /// Of a sweep: exact answers between its points, where they are cheap. Of a grid: its boundary.
    bool curves = false;
    /// A CSV file for the queues at every so many steps, in the first replication of each policy.
    std::string tracePath;
    /// With no such file, whether the result is to hold them.
    bool keepsTraces = false;
    std::int64_t traceEvery = 1;
    /// The least cost, if it is known already. Otherwise a comparison finds it where that is cheap.
    std::optional<Stationary::Answer> optimum;

    /// Its scenarios, or else its model alone.
    [[nodiscard]] std::vector<Variant> variants() const;
    /// A name for each policy in each scenario: the first scenario's come first.
    [[nodiscard]] Strings contenders() const;
    /// The key of the measure that is asked for, or else of the one that policies are ranked by.
    [[nodiscard]] std::string measureShown(const StudyView& asked) const;
};

/// One policy, in one scenario, at one point of a sweep.
struct StudyRow {
    /// Counted from 1.
    int point = 0;
    /// One for each number that varies.
    Vector values;
    /// Its place in `Study::contenders`.
    int contender = 0;
    /// Whether everything could be matched.
    std::string verdict;
    Performance performance;
    std::optional<WithLosses> withLosses;
    bool operator==(const StudyRow&) const = default;
};

struct ExactCurve {
    std::string policy;
    /// By the value that is swept.
    std::map<double, Performance> answers;
};

/// The queues of one run, at every so many steps.
struct TracedRun {
    /// Of a sweep.
    int point = 0;
    std::string policy;
    std::vector<std::int64_t> steps;
    std::vector<double> times;
    /// By step, and then by class.
    std::vector<double> queues;
};

struct StudyResult {
    /// With its defaults filled in.
    Study study;
    /// If no number varies: each policy's tables, best first. With scenarios, they are of the last.
    std::vector<Performance> performances;
    /// By point, and then by contender. There are none for one run.
    std::vector<StudyRow> rows;
    std::vector<Diagnostic> diagnostics;

    /// What a comparison is measured against; nothing if it does not apply, or is not cheap to find.
    std::optional<Stationary::Answer> optimum;
    /// If one number of the model varies. With scenarios, they are of the last.
    SweepBoundaries boundaries;
    /// For scenarios in which no number varies: the class of each that has least room, if any has little.
    std::vector<std::optional<Bottleneck>> bottlenecks;
    /// For a grid, if its boundary was wanted: for each scenario, the lines beyond which it is overloaded.
    std::vector<std::vector<std::vector<Point>>> gridBoundaries;
    Vector boundariesWithoutLosses;
    std::vector<ExactCurve> exactCurves;
    /// If its history was wanted.
    std::optional<RunView> run;
    std::vector<TracedRun> traces;

    /// Null if it is not finished.
    [[nodiscard]] const StudyRow* rowAt(int point, int contender) const;
};

/// Called from any thread, one call at a time, with the share that is done and the results so far.
using StudyProgress = std::function<void(double, const StudyResult&)>;

/// Throws InputError if it cannot be run. When it is stopped, it returns the runs that are finished, or throws
/// Cancelled if it had not begun them or has only one.
StudyResult runStudy(Study study, const Stop& stop = {}, const StudyProgress& progress = {});

/// Throws the InputError that `runStudy` would, for all that can be seen with no runs.
void checkStudy(Study study);

/// What a saved study asks of this model, with the options, seed and objective of `choice`. Throws InputError.
Study studyOf(const StudyPlan& plan, std::shared_ptr<const Model> model, const Facts& facts, const RunChoice& choice);

/// One run of so many steps, with the policy, options and seed that a model's file or the window has chosen.
Study oneRunOf(std::shared_ptr<const Model> model, const Facts& facts, const RunChoice& choice, std::int64_t steps);

/// How much more it costs than the optimum, or how much less value it has, as a share of the optimum. Nothing if the
/// performance has not settled.
std::optional<Estimate> aboveOptimum(const Performance& performance, const std::optional<Stationary::Answer>& optimum);

} // namespace hm
