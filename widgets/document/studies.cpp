#include "widgets/document/studies.h"

#include "engine/formats/scenarios.h"
#include "engine/model/differences.h"

namespace hm {
namespace {

/// Whether the two vary the same things, though perhaps with runs of other lengths.
bool askTheSame(const StudyPlan& a, const StudyPlan& b) {
    return std::ranges::is_permutation(a.policies, b.policies) && a.scenarios == b.scenarios && a.ranges == b.ranges &&
           a.horizon == b.horizon;
}

std::string nameFor(const StudyPlan& plan) {
    Strings parts;
    if (!plan.scenarios.empty()) parts.push_back(listed(plan.scenarios, 3));
    for (const StudyPlan::Range& range : plan.ranges)
        parts.push_back(format("{} from {} to {}", range.name, range.from, range.to));
    if (!plan.horizon.empty()) parts.push_back("until " + plan.horizon);
    if (parts.empty())
        return plan.policies.size() == 1 ? "Under " + plan.policies[0]
                                         : format("Ranking of {} policies", plan.policies.size());
    return capitalised(join(parts, ", "));
}

/// Leaves what a study takes from the window's choices.
RunChoice essentialsOf(RunChoice choice) {
    if (choice.options.empty()) choice.policy.clear(); // it only says whose the options are
    choice.prices.clear();
    return choice;
}

} // namespace

Studies::Studies(Document& document) : document_(document) {
    connect(&job_, &Job::failed, this, [this](const QString& why) { findings_[running_].failure = why; });
    connect(&job_, &Job::finished, this, [this] {
        running_.clear();
        announce();
    });
}

void Studies::follow(Changes changes) {
    if (!changes.testFlag(Change::Replaced)) return;
    job_.cancel();
    running_.clear();
    findings_.clear();
}

std::string Studies::start(StudyPlan plan) {
    const Snapshot& now = document_.snapshot();
    Study study = studyOf(plan, now.model, now.facts, document_.runChoice());
    checkStudy(study);
    std::vector<StudyPlan> plans = document_.studies();
    const auto same = std::ranges::find_if(plans, [&](const StudyPlan& other) { return askTheSame(other, plan); });
    plan.name = same != plans.end() ? same->name : nameFor(plan);
    for (int number = 2; same == plans.end() && findByName(plans, plan.name); ++number)
        plan.name = format("{} ({})", nameFor(plan), number);
    (same != plans.end() ? *same : plans.emplace_back()) = plan;

    if (!running_.empty()) findings_[running_].cancelled = true;
    running_ = plan.name;
    findings_[running_] = {.choice = document_.runChoice()};
    share_ = 0;
    clock_.start();
    job_.start([this, study = std::move(study)](const Stop& stop, const Job::Post& post) {
        const auto show = [&](double share, const StudyResult& soFar) {
            post([this, share, result = std::make_shared<const StudyResult>(soFar)] {
                share_ = share;
                findings_[running_].result = result;
                announce();
            });
        };
        show(1, runStudy(study, stop, show));
    });
    document_.setStudies(std::move(plans));
    return plan.name;
}

void Studies::cancel() {
    if (running_.empty()) return;
    job_.requestStop();
    findings_[running_].cancelled = true;
    announce();
}

void Studies::setView(const std::string& name, const StudyView& view) {
    std::vector<StudyPlan> plans = document_.studies();
    if (StudyPlan* plan = findByName(plans, name)) plan->view = view;
    document_.setStudies(std::move(plans));
}

void Studies::rename(const std::string& name, const std::string& newName) {
    std::vector<StudyPlan> plans = document_.studies();
    StudyPlan* plan = findByName(plans, name);
    if (!plan || newName == name) return;
    if (trimmed(newName).empty() || findByName(plans, newName)) throw InputError("a study needs a name of its own");
    plan->name = newName;
    if (auto found = findings_.extract(name)) findings_[newName] = std::move(found.mapped());
    if (running_ == name) running_ = newName;
    document_.setStudies(std::move(plans));
}

void Studies::remove(const std::string& name) {
    if (running_ == name) {
        job_.cancel();
        running_.clear();
    }
    findings_.erase(name);
    std::vector<StudyPlan> plans = document_.studies();
    std::erase_if(plans, [&](const StudyPlan& plan) { return plan.name == name; });
    document_.setStudies(std::move(plans));
}

std::optional<double> Studies::secondsLeft() const {
    const double spent = static_cast<double>(clock_.elapsed()) / 1000;
    return share_ > 0 && spent > 0.5 ? std::optional(spent * (1 - share_) / share_) : std::nullopt;
}

const Studies::Finding* Studies::finding(const std::string& name) const {
    const auto found = findings_.find(name);
    return found == findings_.end() ? nullptr : &found->second;
}

bool Studies::isStale(const Finding& finding) const {
    if (!finding.result) return false;
    if (essentialsOf(finding.choice) != essentialsOf(document_.runChoice())) return true;
    const Model& model = document_.model();
    return std::ranges::any_of(finding.result->study.variants(), [&](const Variant& variant) {
        if (variant.name.empty()) return !editsBetween(*variant.model, model).empty();
        return !findByName(model.scenarios, variant.name) ||
               !editsBetween(*variant.model, scenarioModel(model, variant.name)).empty();
    });
}

std::map<std::string, std::shared_ptr<const StudyResult>> Studies::usableResults() const {
    std::map<std::string, std::shared_ptr<const StudyResult>> results;
    for (const auto& [name, found] : findings_) {
        if (!found.result || name == running_ || isStale(found)) continue;
        const Study& study = found.result->study;
        if (count(found.result->rows) == study.sweep.value_or(Sweep()).points() * count(study.contenders()))
            results[name] = found.result;
    }
    return results;
}

} // namespace hm
