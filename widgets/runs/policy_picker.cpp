#include "widgets/runs/policy_picker.h"

#include "engine/requests/policies.h"
#include "widgets/common/text.h"
#include "widgets/common/tick_menu.h"

namespace hm {
void forEachPolicy(const std::function<void(const QString&)>& heading,
                   const std::function<void(const PolicyInfo&)>& policy, const std::string& recommended) {
    for (const auto& [title, names] : recommended.empty() ? policyGroups() : policyGroups({recommended})) {
        heading(qs(title));
        for (const std::string& name : names) policy(policyNamed(name));
    }
}

void addHeading(QMenu& menu, const QString& text) {
    menu.addSeparator();
    menu.addAction(text)->setEnabled(false);
}

PolicyPicker::PolicyPicker(const QString& name, const Strings& chosen, std::function<void(Strings)> onChange) {
    setAccessibleName(name);
    setMenu(new TickMenu(this));
    menu()->setToolTipsVisible(true);
    forEachPolicy([this](const QString& title) { addHeading(*menu(), title); },
                  [this](const PolicyInfo& info) {
                      QAction* action = menu()->addAction(qs(labelOf(info)));
                      action->setCheckable(true);
                      action->setData(qs(info.name));
                      action->setToolTip(plainToolTip(qs(info.description)));
                  });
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
