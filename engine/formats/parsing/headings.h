#pragma once

#include "engine/base/text.h"

#include <optional>

// What the headings of people's tables mean. A list of phrases has commas between them, and the likeliest first.
namespace hm {

/// What a parts list says of a part besides its quantity.
inline constexpr std::string_view attributeHeadings =
    "price,cost,total,mass,weight,volume,lead time,stock,scrap,supplier,vendor";

/// A heading in lower case, with spaces for its dots and dashes, and without what it has in brackets.
std::string plainHeading(std::string_view heading);

/// Where that heading stands among the phrases; nothing if it is none of them.
std::optional<int> rankAmong(std::string_view heading, std::string_view phrases);

/// As `rankAmong`, but "Lines/Material Code" counts for "material" too, after every exact match.
std::optional<int> looseRankAmong(std::string_view heading, std::string_view phrases);

/// Whether one of the phrases stands in the heading, as whole words.
bool mentions(std::string_view heading, std::string_view phrases);

/// Whether it names a number of items, as "Qty per unit" and "No. off" do, and not a price or a stock.
bool meansQuantity(std::string_view heading);

/// "arrival rate", "λ", "rate (per h)" and the like.
bool meansRate(std::string_view heading);
bool meansInitialAmount(std::string_view heading);

/// Its place in `classProperties`. A unit in brackets may follow.
std::optional<int> propertyCalled(std::string_view heading);

/// Whether, in a matrix, it heads something other than a hyperedge: the rates, the costs or remarks, for example.
bool headsNoHyperedge(std::string_view heading);

} // namespace hm
