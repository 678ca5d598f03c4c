#include "engine/policies/policy_setup.h"
#include "engine/policies/step_limits.h"

namespace hm {

namespace {

class OwnPolicy final : public Copyable<OwnPolicy> {
public:
    OwnPolicy(std::string name, std::function<void(BufferView&)> act, bool memoryless)
        : name_(std::move(name)), act_(std::move(act)), memoryless_(memoryless) {}

    void act(Buffer& buffer, std::span<const Amount>) override {
        BufferView view(buffer);
        within(name_, [&] { act_(view); });
    }
    void itemsLeft(const Buffer&, const Departure&) override {}
    [[nodiscard]] bool looksOnlyAtQueues() const override { return memoryless_; }

private:
    std::string name_;
    std::function<void(BufferView&)> act_;
    bool memoryless_;
};

void requireIndex(int index, int size, std::string_view kind) {
    if (index < 0 || index >= size)
        throw InputError(format("there is no {} {}: they are numbered from 0 to {}", kind, index, size - 1));
}

} // namespace

const Problem& BufferView::problem() const {
    return buffer_.network().problem;
}

double BufferView::queue(int item) const {
    requireIndex(item, problem().classes(), "class");
    return std::max(0.0, buffer_.network().inModel(buffer_.levels()[item]));
}

bool BufferView::possible(int edge) const {
    requireIndex(edge, problem().edges(), "hyperedge");
    return !problem().columns[edge].empty() && buffer_.possible(edge);
}

void BufferView::match(int edge, std::int64_t times) {
    if (!possible(edge) || times < 1 || static_cast<double>(times) > buffer_.timesPossible(edge))
        throw InputError(format("{} cannot be matched {} with these queues", problem().edgeNames[edge],
                                times == 1 ? "once" : counted(times, "time", "times")));
    if (++matchings_ > mostChoices)
        throw InputError(format("it has made a million matchings in one step, the last of {}, and seems to have no end",
                                problem().edgeNames[edge]));
    buffer_.match(edge, static_cast<double>(times));
}

int BufferView::pick(int size) {
    if (size < 1) throw InputError("there is nothing to pick from");
    return buffer_.pick(size);
}

PolicyChoice ownPolicy(const std::string& name, std::function<void(BufferView&)> act, bool looksOnlyAtQueues) {
    if (name.empty() || findByName(policies(), name))
        throw InputError("a policy of your own needs a name that no built-in one has");
    PolicyChoice choice(name);
    choice.own = std::make_shared<const PolicyInfo>(
        PolicyInfo{.name = name,
                   .title = name,
                   .guarantee = Guarantee::None,
                   .make = [name, act = std::move(act), looksOnlyAtQueues](PolicySetup&) -> std::unique_ptr<Policy> {
                       return std::make_unique<OwnPolicy>(name, act, looksOnlyAtQueues);
                   }});
    return choice;
}

} // namespace hm
