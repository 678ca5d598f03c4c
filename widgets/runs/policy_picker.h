#pragma once

#include "engine/base/text.h"

#include <QPushButton>

namespace hm {

struct PolicyInfo;

/// A button with a menu of policies to tick.
class PolicyPicker : public QPushButton {
public:
    PolicyPicker(const QString& name, const Strings& chosen, std::function<void(Strings)> onChange = {});
    [[nodiscard]] Strings chosen() const;
    void setChosen(const Strings& names);
};

/// Calls `heading` at the start of each group of policies, and `policy` for each of them.
void forEachPolicy(const std::function<void(const QString&)>& heading,
                   const std::function<void(const PolicyInfo&)>& policy, const std::string& recommended = {});
/// A line of a menu that cannot be chosen.
void addHeading(QMenu& menu, const QString& text);

} // namespace hm
