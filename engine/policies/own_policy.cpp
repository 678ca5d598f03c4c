#include "engine/policies/candidates.h"
#include "engine/policies/policy_setup.h"
#include "engine/policies/step_limits.h"

namespace hm {

/// What a BufferView looks at.
struct OwnStep {
    Buffer& buffer;
    std::span<const Amount> arrived;
    /// Null under a solver.
    const Ages* ages;
    /// Every possible hyperedge is among these.
    Candidates& candidates;
    /// What this step's matchings have consumed, by class.
    std::vector<double>& taken;

    [[nodiscard]] const Ages& knownAges() const {
        if (!ages) throw InputError("it looks at the time or at ages, so it can be run but not solved");
        return *ages;
    }
};

namespace {

class OwnPolicy final : public Copyable<OwnPolicy> {
public:
    OwnPolicy(std::string name, std::function<void(BufferView&)> act, bool memoryless, int classes)
        : name_(std::move(name)), act_(std::move(act)), memoryless_(memoryless), taken_(classes) {}

    void act(Buffer& buffer, std::span<const Amount> arrived) override { call(nullptr, buffer, arrived); }
    void actKnowing(const Ages& ages, Buffer& buffer, std::span<const Amount> arrived) override {
        call(&ages, buffer, arrived);
    }
    [[nodiscard]] bool asksForAges() const override { return true; }
    bool resume(Buffer&) override { return lookAtAll_ = true; }
    void itemsLeft(const Buffer&, const Departure&) override {}
    [[nodiscard]] bool looksOnlyAtQueues() const override { return memoryless_; }

private:
    void call(const Ages* ages, Buffer& buffer, std::span<const Amount> arrived) {
        if (std::exchange(lookAtAll_, false))
            for (int e = 0; e < count(buffer.network().edges); ++e)
                if (buffer.network().problem.acts(e)) candidates_.add({&e, 1});
        for (const Amount& arrival : arrived) candidates_.addUsesOf(buffer, arrival.item);
        if (candidates_.all().size() > 2 * buffer.network().edges.size()) candidates_.tidy();
        OwnStep step{buffer, arrived, ages, candidates_, taken_};
        BufferView view(step);
        within(name_, [&] { act_(view); });
        if (view.matchings() > 0) std::ranges::fill(taken_, 0);
    }

    std::string name_;
    std::function<void(BufferView&)> act_;
    bool memoryless_;
    bool lookAtAll_ = true;
    Candidates candidates_;
    std::vector<double> taken_;
};

void requireIndex(int index, int size, std::string_view kind) {
    if (index < 0 || index >= size)
        throw InputError(format("there is no {} {}: they are numbered from 0 to {}", kind, index, size - 1));
}

} // namespace

const Problem& BufferView::problem() const {
    return step_.buffer.network().problem;
}

double BufferView::queue(int item) const {
    requireIndex(item, problem().classes(), "class");
    return std::max(0.0, step_.buffer.network().inModel(step_.buffer.levels()[item]));
}

double BufferView::arrived(int item) const {
    requireIndex(item, problem().classes(), "class");
    const auto found = std::ranges::find(step_.arrived, item, &Amount::item);
    return found == step_.arrived.end() ? 0 : step_.buffer.network().inModel(found->amount);
}

double BufferView::coming(int item) const {
    requireIndex(item, problem().classes(), "class");
    return step_.buffer.network().inModel(step_.buffer.coming(item));
}

double BufferView::running(int edge) const {
    requireIndex(edge, problem().edges(), "hyperedge");
    return step_.buffer.running()[edge];
}

double BufferView::time() const {
    return step_.knownAges().now();
}

double BufferView::age(int item) const {
    requireIndex(item, problem().classes(), "class");
    return step_.knownAges().oldest(item, step_.taken[item]);
}

std::span<const int> BufferView::allPossible() {
    step_.candidates.keep([&](int e) { return step_.buffer.possible(e); });
    if (step_.candidates.all().size() > 1) step_.candidates.tidy();
    return step_.candidates.all();
}

bool BufferView::possible(int edge) const {
    requireIndex(edge, problem().edges(), "hyperedge");
    return problem().acts(edge) && step_.buffer.possible(edge);
}

void BufferView::match(int edge, std::int64_t times) {
    if (!possible(edge) || times < 1 || static_cast<double>(times) > step_.buffer.timesPossible(edge))
        throw InputError(format("{} cannot be matched {} with these queues", problem().edgeNames[edge],
                                times == 1 ? "once" : counted(times, "time", "times")));
    if (++matchings_ > mostChoices)
        throw InputError(format("it has made a million matchings in one step, the last of {}, and seems to have no end",
                                problem().edgeNames[edge]));
    step_.buffer.match(edge, static_cast<double>(times));
    for (const Network::Input& input : step_.buffer.network().edges[edge].inputs)
        step_.taken[input.item] += input.weight * static_cast<double>(times);
    step_.buffer.forEachMade(edge, static_cast<double>(times),
                             [&](int v, double) { step_.candidates.addUsesOf(step_.buffer, v); });
}

int BufferView::pick(int size) {
    if (size < 1) throw InputError("there is nothing to pick from");
    return step_.buffer.pick(size);
}

PolicyChoice ownPolicy(const std::string& name, std::function<void(BufferView&)> act, bool looksOnlyAtQueues) {
    if (name.empty() || findByName(policies(), name))
        throw InputError("a policy of your own needs a name that no built-in one has");
    PolicyChoice choice(name);
    choice.own = std::make_shared<const PolicyInfo>(PolicyInfo{
        .name = name,
        .title = name,
        .guarantee = Guarantee::None,
        .make = [name, act = std::move(act), looksOnlyAtQueues](PolicySetup& setup) -> std::unique_ptr<Policy> {
            return std::make_unique<OwnPolicy>(name, act, looksOnlyAtQueues, setup.problem().classes());
        },
        .followsProcesses = true});
    return choice;
}

} // namespace hm
