#pragma once

#include "engine/requests/options.h"
#include "engine/results/settling.h"

#include <functional>
#include <span>

// The policies that can be chosen, and how to add your own. engine/policies implements this.
namespace hm {

struct OwnStep;
class Policy;
class PolicySetup;

/// From this come the menus, the help and the command line.
struct PolicyInfo {
    std::string name;
    /// A few plain words.
    std::string title;
    std::string description;
    /// Whether it is stable on every stabilisable model.
    Guarantee guarantee;
    std::vector<OptionInfo> options;
    std::function<std::unique_ptr<Policy>(PolicySetup&)> make;
    /// Whether it assigns items to types, as the paper's policies do.
    bool assigns = false;
    /// Whether it works out every choice beforehand, and so runs only on small models whose queues can be counted.
    bool tabulates = false;
    /// Whether a theorem makes it stable on every stabilisable plain graph with single arrivals.
    bool stableOnPlainGraphs = false;
    /// Whether it can run a model that does not act at once: one with holds, or with products that come late or by
    /// chance.
    bool followsProcesses = false;

    /// Why it cannot handle that kind of model, in words that can follow "since"; empty if it can.
    [[nodiscard]] std::string obstacleIn(const Problem& problem, const Options& given = {}) const;
    /// Throws InputError.
    [[nodiscard]] OptionValues evaluate(const Options& given, const Scope& parameters) const;
};

const std::vector<PolicyInfo>& policies();

/// Throws InputError for a name that is not a policy's.
const PolicyInfo& policyNamed(std::string_view name);

/// "stable wherever possible", and so on.
std::string guaranteeText(Guarantee guarantee);

/// "longest: Longest queues first".
std::string labelOf(const PolicyInfo& info);
struct PolicyGroup {
    std::string title;
    Strings policies;
};
/// For a menu: the recommended ones first, then the paper's, then the rest by their purpose.
std::vector<PolicyGroup> policyGroups(const Strings& recommended = {"prices", "planner"});
/// For a model whose file names none: custom if it has formulas, planner if it does not act at once, prices if it has
/// costs, rewards or losses, and else maxweight.
std::string defaultPolicy(const Problem& problem);
/// The description, and whether it is stable.
std::string summaryOf(const PolicyInfo& info);

/// What a comparison starts with. On a large model it leaves out `projection`, which could take hours.
Strings usualPolicies(const Problem& problem);

/// A policy as a value: a built-in one by its name, or a user's own. It can make a policy for any number of runs.
struct PolicyChoice {
    // NOLINTBEGIN(google-explicit-constructor): a name is a choice
    PolicyChoice(std::string builtIn = {}) : name(std::move(builtIn)) {}
    PolicyChoice(const char* builtIn) : name(builtIn) {}
    // NOLINTEND(google-explicit-constructor)

    /// Throws InputError if it names no policy.
    [[nodiscard]] const PolicyInfo& info() const { return own ? *own : policyNamed(name); }
    /// Null if it names none.
    [[nodiscard]] const PolicyInfo* find() const { return own ? own.get() : findByName(policies(), name); }
    bool operator==(const PolicyChoice&) const = default;

    std::string name;
    std::shared_ptr<const PolicyInfo> own;
};

/// The buffer as a user's own policy sees it, in the model's amounts. Classes and hyperedges are numbered from 0, in
/// the order of the model. Whatever cannot be done throws InputError and leaves the buffer as it was.
class BufferView {
public:
    explicit BufferView(OwnStep& step) : step_(step) {}

    [[nodiscard]] const Problem& problem() const;
    [[nodiscard]] double queue(int item) const;
    /// How much of the class has come since the policy last acted. At the first step that is all that there is.
    [[nodiscard]] double arrived(int item) const;
    /// The mean amount of a class that the matchings in progress will make, and how many of a hyperedge's there are.
    [[nodiscard]] double coming(int item) const;
    [[nodiscard]] double running(int edge) const;
    /// The time, and how long the oldest item of a class has waited, or 0 if there is none. A solver knows neither.
    [[nodiscard]] double time() const;
    [[nodiscard]] double age(int item) const;
    /// The hyperedges that are possible, in rising order. It is valid until the next matching.
    std::span<const int> allPossible();
    /// Whether the hyperedge has arcs, and all that it consumes is there.
    [[nodiscard]] bool possible(int edge) const;
    void match(int edge, std::int64_t times = 1);
    /// How often `match` has been called in this step.
    [[nodiscard]] int matchings() const { return matchings_; }
    /// One of 0 to `size` − 1, each as likely. It follows the run's seed, and leaves the arrivals alone.
    int pick(int size);

private:
    OwnStep& step_;
    int matchings_ = 0;
};

/// `act` is called after each arrival or review, and makes any matchings. Each run has its own copy of it, and runs may
/// go on side by side. If it remembers nothing between calls, say so, and it can be solved exactly too.
PolicyChoice ownPolicy(const std::string& name, std::function<void(BufferView&)> act, bool looksOnlyAtQueues = false);

} // namespace hm
