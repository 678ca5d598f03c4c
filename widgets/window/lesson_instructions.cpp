#include "widgets/window/lesson_instructions.h"

#include "engine/analysis/factor.h"
#include "engine/requests/policies.h"
#include "widgets/analysis/analysis_panel.h"
#include "widgets/inspector/inspector.h"
#include "widgets/runs/distribution_page.h"
#include "widgets/runs/optimum_page.h"
#include "widgets/runs/queues_page.h"
#include "widgets/studies/scenario_bar.h"
#include "widgets/studies/study_page.h"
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
        window_.pages().inspector().scrollToLaws();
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
        const ArcId arc = arcNamed(subject_);
        document_.apply(QObject::tr("Change weight"),
                        [&](Model& model) { setArc(model, arc.edge, arc.item, Number::typed(value_)); });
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
        if (!subject_.empty() && std::ranges::any_of(std::array{"supports", "three conditions"}, [&](const char* name) {
                return QString(name).startsWith(qs(subject_), Qt::CaseInsensitive);
            }))
            return showCondition(1);
        if (subject_ == "Compare" || subject_ == "Sweep")
            return pages.show(Page::Study); // their names in older lessons
        const auto found = std::ranges::find(pages.all(), qs(subject_), &PageEntry::title);
        if (found == pages.all().end() && !widget<AnalysisPanel>(Page::Analysis).showTopic(qs(subject_)))
            throw InputError(format("no page is called {}", inQuotes(subject_)));
        pages.show(found == pages.all().end() ? Page::Analysis : found->page);
    }

    void condition() {
        if (subject_ != "1" && subject_ != "2" && subject_ != "3") throw InputError("the conditions are 1, 2 and 3");
        showCondition(std::stoi(subject_));
    }

    /// "support mix/powder, press/granule".
    void support() {
        std::set<ArcId> piles;
        for (const std::string& pile : split(subject_, ',')) piles.insert(arcNamed(std::string(trimmed(pile))));
        window_.workspace().spotlight.choosePiles(std::move(piles));
    }

    void compare() { window_.pages().showStudies().comparePolicies(); }
    void sweep() {
        const Model& model = document_.model();
        const std::string name = Factor::named(model, subject_).label(model);
        window_.pages().showStudies().sweep(name);
    }
    void pin() {
        if (document_.model().scenarios.empty()) pinScenarioIn(document_);
    }
    void changes() { window_.pages().showStudies().compareScenarios(); }

    /// "map a=b".
    void map() {
        window_.pages().show(Page::Optimum);
        widget<OptimumPage>(Page::Optimum)
            .map(named(document_.model().classes, subject_).name, named(document_.model().classes, value_).name);
    }

    void prices() {
        window_.pages().show(Page::Optimum);
        widget<OptimumPage>(Page::Optimum).showPrices();
    }

    /// The waits, by hour of the day.
    void hours() {
        window_.pages().show(Page::Queues);
        widget<QueuesPage>(Page::Queues).showFolded(FoldedMeasure::Wait);
    }

    void waits() {
        window_.pages().show(Page::Distribution);
        widget<DistributionPage>(Page::Distribution).showWaits();
    }

private:
    [[nodiscard]] ArcId arcNamed(const std::string& text) const {
        const auto slash = text.find('/');
        return {named(document_.model().hyperedges, text.substr(0, slash)).id,
                named(document_.model().classes, text.substr(slash + 1)).id};
    }

    void showCondition(int number) {
        window_.pages().show(Page::Conditions);
        window_.workspace().spotlight.showCondition(number);
    }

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
        {"play", &Player::play},       {"reset", &Player::reset},
        {"speed", &Player::speed},     {"policy", &Player::policy},
        {"why", &Player::why},         {"select", &Player::select},
        {"law", &Player::law},         {"race", &Player::race},
        {"option", &Player::option},   {"set", &Player::set},
        {"weight", &Player::weight},   {"inject", &Player::inject},
        {"sources", &Player::sources}, {"page", &Player::page},
        {"compare", &Player::compare}, {"sweep", &Player::sweep},
        {"map", &Player::map},         {"waits", &Player::waits},
        {"prices", &Player::prices},   {"condition", &Player::condition},
        {"support", &Player::support}, {"pin", &Player::pin},
        {"changes", &Player::changes}, {"hours", &Player::hours}};
    try {
        for (const Instruction& instruction : instructions) {
            if (!verbs.contains(instruction.verb))
                throw InputError(format("{} is not an instruction", inQuotes(instruction.verb)));
            window.workspace().document.playLesson(
                [&] { (Player(window, instruction).*verbs.at(instruction.verb))(); });
        }
    } catch (const InputError& error) {
        window.say(sentence(QObject::tr("That step could not be done: %1").arg(qs(error.what()))));
    }
}

} // namespace hm
