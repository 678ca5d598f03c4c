#include "app/python/native/python_policy.h"

#include "app/python/native/threads.h"
#include "app/python/native/values.h"
#include "engine/model/time_units.h"

namespace hm::python {
namespace {

/// An array over bytes cannot be written to, and stays as it is if the user keeps it.
nb::object arrayOf(const nb::object& fromBuffer, const std::vector<double>& values) {
    return fromBuffer(nb::bytes(values.data(), values.size() * sizeof(double)));
}

nb::object numpyFromBuffer() {
    return nb::module_::import_("numpy").attr("frombuffer");
}

/// What a user's policy sees. Each part is made when it is first asked for.
class State {
public:
    void lookAt(BufferView* view) {
        view_ = view;
        queues_.reset();
        picked_ = false;
    }

    int pick(int size) {
        picked_ = true;
        return view().pick(size);
    }
    [[nodiscard]] bool hasPicked() const { return picked_; }

    [[nodiscard]] BufferView& view() const {
        if (!view_) throw std::runtime_error("a state can be used only while its policy is being called");
        return *view_;
    }

    nb::object byClass(double (BufferView::*amount)(int) const) {
        const BufferView& buffer = view();
        values_.resize(buffer.problem().classes());
        for (int v = 0; v < count(values_); ++v) values_[v] = (buffer.*amount)(v);
        return arrayOf(fromBuffer_, values_);
    }

    nb::object running() {
        const BufferView& buffer = view();
        values_.resize(buffer.problem().edges());
        for (int e = 0; e < count(values_); ++e) values_[e] = buffer.running(e);
        return arrayOf(fromBuffer_, values_);
    }

    nb::object queues() {
        if (!queues_.is_valid()) queues_ = byClass(&BufferView::queue);
        return queues_;
    }

    nb::object incidence() {
        if (!incidence_.is_valid()) incidence_ = incidenceOf(view().problem());
        return incidence_;
    }

    [[nodiscard]] nb::list possible() const {
        nb::list edges;
        for (const int e : view().allPossible()) edges.append(e);
        return edges;
    }

private:
    BufferView* view_ = nullptr;
    bool picked_ = false;
    nb::object fromBuffer_ = numpyFromBuffer();
    nb::object queues_;
    nb::object incidence_;
    std::vector<double> values_;
};

/// Keeps Python's record of this thread from one step to the next. Making it anew would cost more than the step.
struct KnownToPython {
    GilHeld held;
    GilReleased released;
};

/// For Python objects that the engine may let go of on any thread.
template <class Objects>
std::shared_ptr<Objects> shared(Objects objects) {
    return {new Objects(std::move(objects)), [](Objects* last) {
                const GilHeld held;
                delete last;
            }};
}

class Chooser {
public:
    Chooser(nb::object choose, bool solved, std::shared_ptr<Interruption> interruption)
        : original_(shared(std::move(choose))), solved_(solved), interruption_(std::move(interruption)) {}
    /// A copy starts afresh. The engine copies a policy for each replication, before its first step.
    Chooser(const Chooser& other)
        : original_(other.original_), solved_(other.solved_), interruption_(other.interruption_) {}
    Chooser& operator=(const Chooser&) = delete;
    ~Chooser() = default;

    void operator()(BufferView& view) {
        if (view.allPossible().empty()) return;
        thread_local const KnownToPython thread;
        const GilHeld held;
        if (!own_)
            own_ =
                shared(Own{callPython(nb::module_::import_("copy").attr("deepcopy"), *original_), nb::cast(State())});
        const Visit visit(nb::cast<State&>(own_->state), *interruption_);
        do {
            if (interruption_->wanted) throw Cancelled();
            visit.state.lookAt(&view);
            const nb::object choice = callPython(own_->choose, own_->state);
            if (solved_ && !visit.state.hasPicked()) requireSameAgain(choice);
            if (choice.is_none()) return;
            view.match(edgeChosen(choice, view.problem()));
        } while (!view.allPossible().empty());
    }

private:
    struct Own {
        nb::object choose;
        nb::object state;
    };

    /// While this lives, the state is valid and the thread can be interrupted.
    struct Visit {
        Visit(State& shown, Interruption& by) : state(shown), interruption(by) {
            interruption.threads.insert(PyThread_get_thread_ident());
        }
        Visit(const Visit&) = delete;
        Visit& operator=(const Visit&) = delete;
        ~Visit() {
            state.lookAt(nullptr);
            interruption.threads.erase(PyThread_get_thread_ident());
        }
        State& state;
        Interruption& interruption;
    };

    /// A solver takes one answer for each state, so hidden chance or memory would make its result wrong.
    void requireSameAgain(const nb::object& choice) const {
        if (!choice.equal(callPython(own_->choose, own_->state)))
            throw InputError("it gave two answers for the same queues, so it cannot be solved. To choose at random, "
                             "use state.pick");
    }

    static int edgeChosen(const nb::object& choice, const Problem& problem) {
        if (nb::isinstance<nb::str>(choice)) {
            const auto name = nb::cast<std::string>(choice);
            const auto found = std::ranges::find(problem.edgeNames, name);
            if (found == problem.edgeNames.end())
                throw InputError(
                    format("no hyperedge is called {}.{}", inQuotes(name), suggestion(name, problem.edgeNames)));
            return static_cast<int>(found - problem.edgeNames.begin());
        }
        int edge = 0;
        if (nb::isinstance<nb::bool_>(choice) || PyIndex_Check(choice.ptr()) == 0 || !nb::try_cast(choice, edge))
            throw InputError(format("it must return a hyperedge's index or name, or None, but returned {}",
                                    nb::repr(choice).c_str()));
        return edge;
    }

    std::shared_ptr<nb::object> original_;
    bool solved_;
    std::shared_ptr<Own> own_;
    std::shared_ptr<Interruption> interruption_;
};

} // namespace

nb::object incidenceOf(const Problem& problem) {
    std::vector<double> weights(problem.classNames.size() * problem.edgeNames.size());
    for (int e = 0; e < problem.edges(); ++e)
        for (const auto& [v, weight] : problem.columns[e])
            weights[problem.classNames.size() * e + v] = toDouble(weight);
    return arrayOf(numpyFromBuffer(), weights).attr("reshape")(problem.edges(), problem.classes()).attr("T");
}

void defineState(nb::module_& module) {
    nb::class_<State>(module, "State",
                      "What a policy sees. Arrays are read-only, by class, and in the model's own amounts.")
        .def_prop_ro("possible", &State::possible,
                     "The indices of the hyperedges that can be matched, in rising order.")
        .def_prop_ro("queues", &State::queues, "What is waiting, with what has just arrived.")
        .def_prop_ro("incidence", &State::incidence,
                     "The weights, with a row for each class and a column for each hyperedge.")
        .def_prop_ro(
            "arrived", [](State& state) { return state.byClass(&BufferView::arrived); }, "What has come in this step.")
        .def_prop_ro(
            "ages", [](State& state) { return state.byClass(&BufferView::age); },
            "How long each class's oldest item has waited; 0 if it has none.")
        .def_prop_ro(
            "time", [](const State& state) { return state.view().time(); }, "The time since the run began.")
        .def_prop_ro(
            "coming", [](State& state) { return state.byClass(&BufferView::coming); },
            "The mean amount of each class that the matchings in progress will make.")
        .def_prop_ro("running", &State::running, "By hyperedge, how many matchings are in progress.")
        .def(
            "clock",
            [](const State& state, double period) {
                if (!(period > 0)) throw InputError("clock takes a positive period");
                return timeInPeriod(state.view().time(), period);
            },
            nb::arg("period"), "The time since that period last began.")
        .def("pick", &State::pick, nb::arg("size"),
             "One of 0 to size - 1, each as likely. It follows the run's seed, and leaves the arrivals alone.");
}

PolicyChoice pythonPolicy(const std::string& name, nb::object choose, bool looksOnlyAtQueues,
                          std::shared_ptr<Interruption> interruption) {
    return ownPolicy(name, Chooser(std::move(choose), looksOnlyAtQueues, std::move(interruption)), looksOnlyAtQueues);
}

} // namespace hm::python
