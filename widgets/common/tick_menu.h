#pragma once

#include <QMenu>
#include <QMouseEvent>

namespace hm {

/// Stays open while its entries are ticked.
class TickMenu final : public QMenu {
public:
    using QMenu::QMenu;

protected:
    void mouseReleaseEvent(QMouseEvent* event) override {
        activeAction() && rect().contains(event->pos()) ? activeAction()->trigger() : QMenu::mouseReleaseEvent(event);
    }
};

} // namespace hm
