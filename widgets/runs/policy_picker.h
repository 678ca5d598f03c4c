#pragma once

#include "engine/base/text.h"

#include <QPushButton>

namespace hm {

/// A button with a menu of policies to tick.
class PolicyPicker : public QPushButton {
public:
    PolicyPicker(const QString& name, const Strings& chosen, std::function<void(Strings)> onChange = {});
    [[nodiscard]] Strings chosen() const;
    void setChosen(const Strings& names);
};

} // namespace hm
