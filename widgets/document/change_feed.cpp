#include "widgets/document/change_feed.h"

#include <QScopedValueRollback>

#include <utility>

namespace hm {

void ChangeFeed::announce(Changes changes) {
    unfollowed_ |= changes;
    if (following_) return;
    while (const Changes next = std::exchange(unfollowed_, {})) {
        const QScopedValueRollback following(following_, true);
        changes |= next;
        if (follower_) follower_(next);
    }
    emit changed(changes);
}

void ChangeFeed::connectTo(Changes wanted, const QObject* view, std::function<void()> react) {
    connect(this, &ChangeFeed::changed, view, [wanted, react = std::move(react)](Changes changes) {
        if (changes.testAnyFlags(wanted)) react();
    });
}

} // namespace hm
