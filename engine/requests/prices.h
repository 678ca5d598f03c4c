#pragma once

#include "engine/requests/run_settings.h"
#include "engine/results/price_list.h"

// What the policy prices learns before it runs. engine/simulation/learning/ implements this.
namespace hm {

/// Learns by simulation, on seeds of its own and on every core, so the result depends only on the arguments. It is
/// remembered for a while, and is taken from `brief` if that has it saved. `effort` multiplies the length of the work,
/// and `review` is the period at which the policy will act. Throws InputError, or Cancelled.
std::shared_ptr<const PriceList> learnPrices(const Facts& facts, const PolicyBrief& brief, double effort,
                                             const std::optional<Rational>& review, const Stop& stop = {});

/// As JSON, to be saved with the model.
std::string savedText(const PriceList& prices, const Strings& classNames);

} // namespace hm
