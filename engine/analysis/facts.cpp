#include "engine/analysis/facts.h"

#include "engine/base/worked_out_once.h"

namespace hm {

struct Facts::Known {
    std::shared_ptr<const Problem> problem;
    WorkedOutOnce<Problem> meanModel;
    WorkedOutOnce<Verdict> verdict;
    WorkedOutOnce<std::optional<Losses>> losses;
    WorkedOutOnce<std::optional<BestReward>> bestReward;
};

Facts::Facts(Problem problem) : Facts(std::make_shared<const Problem>(std::move(problem))) {}

Facts::Facts(std::shared_ptr<const Problem> problem) : known_(std::make_shared<Known>()) {
    known_->problem = std::move(problem);
}

const Problem& Facts::problem() const {
    return *known_->problem;
}

const Problem& Facts::meanModel() const {
    return problem().processes.empty() ? problem() : known_->meanModel.get({}, [&] { return problem().meanModel(); });
}

const Verdict& Facts::verdict(const Stop& stop) const {
    return known_->verdict.get(stop, [&] { return decide(problem(), stop); });
}

const std::optional<Losses>& Facts::losses(const Stop& stop) const {
    return known_->losses.get(stop, [&] { return judgeLosses(problem(), stop); });
}

const Verdict& Facts::verdictOnRuns(const Stop& stop) const {
    const auto& found = losses(stop);
    return found ? found->verdict : verdict(stop);
}

const std::optional<BestReward>& Facts::bestReward(const Stop& stop) const {
    return known_->bestReward.get(stop, [&] { return bestRewardWithLosses(problem(), stop); });
}

} // namespace hm
