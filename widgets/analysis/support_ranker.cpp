#include "widgets/analysis/support_ranker.h"

#include "engine/requests/analyse.h"

namespace hm {

SupportRanker::SupportRanker(Workspace& workspace, QObject* parent) : QObject(parent), analyser_(workspace.analyser) {
    connect(&job_, &Job::finished, this, &SupportRanker::changed);
    workspace.changes().watch(Change::Analysis, this, [this] {
        if (analyser_.current(Analysis::Stage::Conditions)) return;
        job_.cancel();
        ranking_ = {};
        started_ = false;
    });
}

const SupportRanking& SupportRanker::ranking() {
    static const SupportRanking none;
    const Analysis* analysis = analyser_.current(Analysis::Stage::Conditions);
    if (!analysis || !analysis->reduction.complete()) return none;
    if (std::exchange(started_, true)) return ranking_;
    std::vector<Support> violations;
    for (const SupportCondition* condition : {&analysis->conditions.online, &analysis->conditions.general})
        if (condition->violation) violations.push_back(*condition->violation);
    job_.start([this, violations, reduction = analysis->reduction](const Stop& stop, const Job::Post& post) {
        const auto show = [&](const SupportRanking& soFar) {
            post([this, soFar] {
                ranking_ = soFar;
                emit changed();
            });
        };
        show(rankSupports(reduction.reduced, reduction.verdict, violations, stop, show));
    });
    return ranking_;
}

} // namespace hm
