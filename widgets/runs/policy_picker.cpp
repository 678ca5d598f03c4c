#include "widgets/runs/policy_picker.h"

#include "engine/policies/registry.h"
#include "widgets/common/text.h"

#include <QMenu>
#include <QMouseEvent>

namespace hm {
namespace {

/// Stays open while its entries are ticked.
class TickMenu final : public QMenu {
public:
    using QMenu::QMenu;

protected:
    void mouseReleaseEvent(QMouseEvent* event) override {
        activeAction() && rect().contains(event->pos()) ? activeAction()->trigger() : QMenu::mouseReleaseEvent(event);
    }
};

} // namespace

PolicyPicker::PolicyPicker(const QString& name, const Strings& chosen, std::function<void(Strings)> onChange) {
    setAccessibleName(name);
    setMenu(new TickMenu(this));
    menu()->setToolTipsVisible(true);
    for (const PolicyInfo& info : policies()) {
        QAction* action = menu()->addAction(qs(info.name));
        action->setCheckable(true);
        action->setData(qs(info.name));
        action->setToolTip(plainToolTip(qs(info.description)));
    }
    connect(menu(), &QMenu::triggered, this, [this, onChange = std::move(onChange)] {
        setChosen(this->chosen());
        if (onChange) onChange(this->chosen());
    });
    setChosen(chosen);
}

Strings PolicyPicker::chosen() const {
    Strings names;
    for (const QAction* action : menu()->actions())
        if (action->isChecked()) names.push_back(action->data().toString().toStdString());
    return names;
}

void PolicyPicker::setChosen(const Strings& names) {
    for (QAction* action : menu()->actions())
        action->setChecked(std::ranges::count(names, action->data().toString().toStdString()) > 0);
    setText(names.empty() ? tr("Choose policies")
                          : qs(names.size() == 1 ? names[0] : counted(count(names), "policy", "policies")));
    setToolTip(qs(listed(names, 20)));
}

} // namespace hm
