#pragma once

#include "engine/requests/run_settings.h"

// A built-in policy, written out as formulas for the policy custom. engine/experiments implements this.
namespace hm {

struct EditableRules {
    /// By hyperedge. An empty formula is none.
    Strings whens;
    Strings scores;
    /// Where custom will differ from the policy that they came from.
    Strings differences;

    /// They take the place of any formulas that the model has.
    void writeInto(Model& model) const;
};

/// Whether it is longest, priority or prices.
bool mayBecomeRules(std::string_view policy);

/// For the policy and options of `settings`. Throws InputError, with the reason, if they cannot be written so.
EditableRules editableRules(const Facts& facts, const RunSettings& settings, const Stop& stop = {});

} // namespace hm
