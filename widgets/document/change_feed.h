#pragma once

#include <QObject>

#include <functional>

namespace hm {

enum class Change : unsigned {
    /// Another model was opened. It comes with all of the document's other changes.
    Replaced = 1 << 0,
    /// The model's numbers or names, and not just its looks. It comes with `Model`.
    Problem = 1 << 1,
    Model = 1 << 2,
    Selection = 1 << 3,
    RunChoice = 1 << 4,
    Analysis = 1 << 5,
    Frame = 1 << 6,
    /// Playing or paused, the speed, the rivals, a refusal.
    RunState = 1 << 7,
    Spotlight = 1 << 8,
    Support = 1 << 9,
    /// The long-run answers, or the search for them.
    Solution = 1 << 10,
    /// The saved studies, their results, or which is being run.
    Studies = 1 << 11,
};
Q_DECLARE_FLAGS(Changes, Change)

/// The one way in which views hear of changes. First the parts of the workspace follow a change, and may add their own;
/// then views get one event for the lot. So whatever a view reads is up to date, in whichever order views are told.
class ChangeFeed : public QObject {
    Q_OBJECT

public:
    void setFollower(std::function<void(Changes)> follower) { follower_ = std::move(follower); }
    void announce(Changes changes);

    /// Calls `react`, a function or a method of `view`, once for each event that holds any of `wanted`.
    template <class View, class Reaction>
    void watch(Changes wanted, View* view, Reaction react) {
        if constexpr (std::is_member_function_pointer_v<Reaction>)
            connectTo(wanted, view, [view, react] { (view->*react)(); });
        else
            connectTo(wanted, view, std::move(react));
    }

signals:
    void changed(hm::Changes changes);

private:
    void connectTo(Changes wanted, const QObject* view, std::function<void()> react);

    std::function<void(Changes)> follower_;
    Changes unfollowed_;
    bool following_ = false;
};

} // namespace hm

// Within the namespace these would hide QCustomPlot's.
Q_DECLARE_OPERATORS_FOR_FLAGS(hm::Changes)
