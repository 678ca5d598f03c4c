#include "widgets/document/live_run.h"

#include "engine/model/arrival_log.h"
#include "engine/requests/prices.h"
#include "widgets/common/text.h"

namespace hm {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr auto frameGap = std::chrono::milliseconds(33);
/// A slice of steps should take about this long, so that commands and cancels are answered at once.
constexpr auto sliceTime = std::chrono::milliseconds(8);
constexpr double slicesPerSecond = 100;

} // namespace

/// What the UI thread tells the run's thread.
struct LiveRun::Controls {
    std::mutex mutex;
    std::condition_variable_any changed;
    std::vector<Command> commands;
    /// A drag sends many, and a policy may have to plan again for each, so only the last is taken.
    std::optional<Facts> newArrivals;
    /// 0 while paused.
    double speed = 0;
    bool waits = true;
    bool news = false;
    /// Frames are made only as fast as they are taken.
    std::atomic<bool> frameWanted = true;
};

LiveRun::LiveRun(Document& document, QObject* parent) : QObject(parent), document_(document) {
    connect(&job_, &Job::failed, this, [this](const QString& message) {
        refusal_ = message;
        playing_ = false;
        document_.changes().announce(Change::RunState);
    });
    reset();
}

std::optional<RunSettings> LiveRun::chosenSettings() const {
    try {
        return settingsOf(document_.runChoice(), document_.problem());
    } catch (const InputError&) {
        return std::nullopt;
    }
}

void LiveRun::follow(Changes changes) {
    if (changes.testFlag(Change::Replaced)) {
        playing_ = false;
        rivals_.clear();
        reset();
    } else if (changes.testAnyFlags(Change::Problem | Change::RunChoice)) {
        if (settings_ && settings_ == chosenSettings())
            followProblem();
        else
            restart(tr("The run restarted with the new settings."));
    }
}

void LiveRun::followProblem() {
    const auto before = std::exchange(problem_, document_.snapshot().problem);
    if (before == problem_) return;
    const bool followsFormulas = document_.policy() == "custom" || std::ranges::count(rivals_, "custom") > 0;
    if (!frame_ || frame_->result().steps == 0 || !problem_->sameStructure(*before) ||
        problem_->classNames != before->classNames || problem_->edgeNames != before->edgeNames) {
        restart(tr("The model changed, so the run restarted."));
    } else if (problem_->formulas != before->formulas && problem_->parameters == before->parameters &&
               followsFormulas) {
        restart(tr("A formula changed, so the run restarted."));
    } else if (problem_->streams != before->streams || (problem_->formulas != before->formulas && followsFormulas)) {
        {
            const std::scoped_lock lock(controls_->mutex);
            controls_->newArrivals = document_.snapshot().facts;
        }
        sendPace();
    }
}

void LiveRun::restart(const QString& why) {
    const bool hadRun = frame_ && frame_->result().steps > 0;
    reset();
    if (hadRun) emit notice(why);
}

void LiveRun::reset() {
    problem_ = document_.snapshot().problem;
    settings_ = chosenSettings();
    frame_.reset();
    refusal_.clear();
    learning_.reset();
    controls_ = std::make_shared<Controls>();
    sendPace();
    job_.start([this, facts = document_.snapshot().facts, choice = document_.runChoice(), rivals = rivals_,
                controls = controls_](const Stop& stop, const Job::Post& post) {
        RunSettings settings = settingsOf(choice, facts.problem());
        settings.brief.onLearning = std::make_shared<const std::function<void(double)>>([&](double share) {
            post([this, share] {
                learning_ = share;
                document_.changes().announce(Change::RunState);
            });
        });
        Playback playback(facts, settings, {rivals.begin(), rivals.end()}, stop);
        play(playback, *controls, stop, post);
    });
    document_.changes().announce(Change::Frame | Change::RunState);
}

/// Runs on the job's thread, and touches this object only through `post`.
void LiveRun::play(Playback& playback, Controls& controls, const Stop& stop, const Job::Post& post) {
    std::int64_t longestSlice = 1;
    Clock::time_point nextSlice = Clock::now();
    Clock::time_point nextFrame = nextSlice;
    double speed = 0;
    for (bool unshown = true; !stop.stop_requested();) {
        if (unshown && Clock::now() >= nextFrame && controls.frameWanted.exchange(false)) {
            unshown = false;
            nextFrame = Clock::now() + frameGap;
            post([this, frame = std::make_shared<const Frame>(playback.frame())] {
                if (const auto& prices = frame->result().prices;
                    prices && (!frame_ || prices != frame_->result().prices))
                    document_.keepPrices(savedText(*prices, problem_->classNames));
                frame_ = frame;
                const auto& log = frame->runs[0].settings.replay;
                if (!frame->result().stopped.empty() || (log && frame->result().time >= log->span)) setPlaying(false);
                document_.changes().announce(Change::Frame);
                controls_->frameWanted = true;
            });
        }
        const bool moving = speed > 0 && !playback.finished();
        Clock::time_point wake =
            Clock::now() +
            (unshown || playback.learning() ? Clock::duration(sliceTime) : Clock::duration(std::chrono::hours(1)));
        if (moving) wake = std::min(wake, nextSlice);
        std::unique_lock lock(controls.mutex);
        if (wake > Clock::now()) controls.changed.wait_until(lock, stop, wake, [&] { return controls.news; });
        controls.news = false;
        if (std::exchange(speed, controls.speed) != speed) nextSlice = Clock::now();
        const std::vector<Command> commands = std::exchange(controls.commands, {});
        const auto newArrivals = std::exchange(controls.newArrivals, std::nullopt);
        const bool waits = controls.waits;
        lock.unlock();
        if (waits || speed > 0) playback.measureWaits(waits); // a pause keeps what has been measured
        if (newArrivals && !playback.retune(*newArrivals, stop))
            post([this] { restart(tr("Different classes now arrive, so the run restarted.")); });
        for (const Command& command : commands) command(playback, post);
        unshown = playback.takeNewPrices(stop) || unshown || newArrivals || !commands.empty();

        const auto start = Clock::now();
        if (speed == 0 || playback.finished() || start < nextSlice) continue;
        const auto steps = static_cast<std::int64_t>(
            std::clamp(std::round(speed / slicesPerSecond), 1.0, static_cast<double>(longestSlice)));
        if (speed <= fastestWatched)
            playback.step();
        else
            playback.advance(steps);
        if (steps == longestSlice) longestSlice = Clock::now() - start < sliceTime ? 2 * steps : (steps + 1) / 2;
        nextSlice = std::max(nextSlice, start - frameGap) +
                    std::chrono::duration_cast<Clock::duration>(Seconds(static_cast<double>(steps) / speed));
        unshown = true;
    }
}

void LiveRun::send(Command command) {
    const std::scoped_lock lock(controls_->mutex);
    if (command) controls_->commands.push_back(std::move(command));
    controls_->speed = playing_ ? speed_ : 0;
    controls_->waits = speed_ != flatOut || waitsShown_ || problem_->leaky();
    controls_->news = true;
    controls_->changed.notify_one();
}

void LiveRun::sendPace() {
    send(nullptr);
}

void LiveRun::setPlaying(bool playing) {
    if (playing && !refusal_.isEmpty())
        emit notice(refusal_);
    else if (playing && frame_ && !frame_->result().stopped.empty())
        emit notice(qs(frame_->result().stopped));
    else
        playing_ = playing;
    sendPace();
    document_.changes().announce(Change::RunState);
}

void LiveRun::setSpeed(double speed) {
    speed_ = speed;
    sendPace();
    document_.changes().announce(Change::RunState);
}

void LiveRun::setRivals(Strings rivals) {
    if (rivals == rivals_) return;
    rivals_ = std::move(rivals);
    restart(tr("The run restarted, so that every policy meets the same arrivals."));
}

void LiveRun::showWaits(bool shown) {
    if (std::exchange(waitsShown_, shown) != shown) sendPace();
}

void LiveRun::step() {
    setPlaying(false);
    send([](Playback& playback, const Job::Post&) { playback.step(); });
}

void LiveRun::stepBack() {
    setPlaying(false);
    send([this](Playback& playback, const Job::Post& post) {
        if (!playback.stepBack())
            post([this] {
                emit notice(tr("The run cannot go further back than its start, or its last change of rates."));
            });
    });
}

void LiveRun::inject(int item, double amount) {
    send([item, amount](Playback& playback, const Job::Post&) { playback.inject(item, amount); });
}

} // namespace hm
