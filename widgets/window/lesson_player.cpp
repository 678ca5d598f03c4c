#include "widgets/window/lesson_player.h"

#include "engine/analysis/factor.h"
#include "engine/policies/registry.h"
#include "widgets/analysis/analysis_panel.h"
#include "widgets/inspector/inspector.h"
#include "widgets/runs/distribution_page.h"
#include "widgets/runs/optimum_page.h"
#include "widgets/runs/sweep_page.h"
#include "widgets/window/main_window.h"
#include "widgets/window/run_controls.h"

namespace hm {
namespace {

template <class List>
const auto& named(const List& list, const std::string& name) {
    if (const auto* found = findByName(list, name)) return *found;
    throw InputError(format("the model has nothing called {}", inQuotes(name)));
}

/// One method a verb.
class Player {
public:
    Player(MainWindow& window, const Instruction& instruction)
        : window_(window), document_(window.workspace().document), run_(window.workspace().liveRun),
          subject_(instruction.subject), value_(instruction.value) {}

    void play() { run_.setPlaying(true); }
    void reset() { run_.reset(); }
    void speed() { run_.setSpeed(subject_ == "max" ? LiveRun::flatOut : std::max(1.0, toDouble(number(subject_)))); }
    void policy() { choosePolicy(document_, policyNamed(subject_).name); }
    void why() { window_.workspace().spotlight.setShowingWhy(true); }
    void select() { window_.goTo(named(document_.model().classes, subject_).id); }

    void law() {
        select();
        QTimer::singleShot(50, &window_.pages().inspector(), &Inspector::scrollToLaws); // once they are laid out
    }

    void race() {
        run_.setRivals({policyNamed(subject_).name});
        window_.pages().show(Page::Race);
    }

    void option() {
        RunChoice choice = document_.runChoice();
        (subject_ == "review" ? choice.review : choice.options[subject_]) = value_;
        document_.setRunChoice(std::move(choice));
    }

    void set() {
        const Factor factor = Factor::named(document_.model(), subject_);
        const Rational value = number(value_);
        document_.apply(QObject::tr("Change %1").arg(qs(subject_)), [&](Model& model) { factor.set(model, value); });
    }

    /// "weight mix/powder=3".
    void weight() {
        const auto slash = subject_.find('/');
        const Id edge = named(document_.model().hyperedges, subject_.substr(0, slash)).id;
        const Id item = named(document_.model().classes, subject_.substr(slash + 1)).id;
        document_.apply(QObject::tr("Change weight"),
                        [&](Model& model) { setArc(model, edge, item, Number::typed(value_)); });
    }

    void inject() {
        const auto& classes = document_.model().classes;
        const double amount = toDouble(number(value_));
        if (amount <= 0) throw InputError("only a positive amount can be injected");
        run_.inject(static_cast<int>(&named(classes, subject_) - classes.data()), amount);
    }

    void sources() {
        DiagramOptions options = window_.canvas().options();
        options.sources = true;
        window_.canvas().setOptions(options);
    }

    void page() {
        Pages& pages = window_.pages();
        const auto found = std::ranges::find(pages.all(), qs(subject_), &PageEntry::title);
        if (found == pages.all().end() && !widget<AnalysisPanel>(Page::Analysis).showTopic(qs(subject_)))
            throw InputError(format("no page is called {}", inQuotes(subject_)));
        pages.show(found == pages.all().end() ? Page::Analysis : found->page);
    }

    void compare() {
        window_.pages().show(Page::Compare);
        widget<ExperimentPage>(Page::Compare).start();
    }

    void sweep() {
        window_.pages().show(Page::Sweep);
        widget<SweepPage>(Page::Sweep).vary(Factor::named(document_.model(), subject_));
        widget<SweepPage>(Page::Sweep).start();
    }

    /// "map a=b".
    void map() {
        window_.pages().show(Page::Optimum);
        widget<OptimumPage>(Page::Optimum)
            .map(named(document_.model().classes, subject_).name, named(document_.model().classes, value_).name);
    }

    void waits() {
        window_.pages().show(Page::Distribution);
        widget<DistributionPage>(Page::Distribution).showWaits();
    }

private:
    template <class T>
    T& widget(Page page) {
        return dynamic_cast<T&>(*window_.pages().entry(page).widget);
    }
    [[nodiscard]] Rational number(const std::string& text) const {
        return evaluate(text, document_.problem().parameters).number;
    }

    MainWindow& window_;
    Document& document_;
    LiveRun& run_;
    std::string subject_;
    std::string value_;
};

} // namespace

void follow(MainWindow& window, const std::vector<Instruction>& instructions) {
    static const std::map<std::string, void (Player::*)()> verbs{
        {"play", &Player::play},       {"reset", &Player::reset},   {"speed", &Player::speed},
        {"policy", &Player::policy},   {"why", &Player::why},       {"select", &Player::select},
        {"law", &Player::law},         {"race", &Player::race},     {"option", &Player::option},
        {"set", &Player::set},         {"weight", &Player::weight}, {"inject", &Player::inject},
        {"sources", &Player::sources}, {"page", &Player::page},     {"compare", &Player::compare},
        {"sweep", &Player::sweep},     {"map", &Player::map},       {"waits", &Player::waits}};
    try {
        for (const Instruction& instruction : instructions) {
            if (!verbs.contains(instruction.verb))
                throw InputError(format("{} is not an instruction", inQuotes(instruction.verb)));
            (Player(window, instruction).*verbs.at(instruction.verb))();
        }
    } catch (const InputError& error) {
        window.say(QObject::tr("That step could not be done: %1.").arg(qs(error.what())));
    }
}

} // namespace hm
