#include "engine/policies/network/source_picker.h"

namespace hm {

SourcePicker::SourcePicker(const Vector& rates) : size_(rates.size()) {
    const Rational scale = count(rates) / sum(rates);
    std::vector<double> shares;
    std::vector<int> under;
    std::vector<int> over;
    for (int s = 0; s < count(rates); ++s) {
        columns_.push_back({0, {s, s}});
        (shares.emplace_back(toDouble(rates[s] * scale)) < 1 ? under : over).push_back(s);
    }
    while (!under.empty() && !over.empty()) {
        const int own = under.back();
        const int other = over.back();
        under.pop_back();
        columns_[own] = {static_cast<std::uint64_t>(std::max(0.0, shares[own]) * 0x1p64), {own, other}};
        shares[other] -= 1 - shares[own];
        if (shares[other] >= 1) continue;
        under.push_back(other);
        over.pop_back();
    }
}

SourcePicker SourcePicker::relabelled(const std::vector<int>& labels) const {
    SourcePicker copy = *this;
    for (Column& column : copy.columns_) column.choices = {labels[column.choices[0]], labels[column.choices[1]]};
    return copy;
}

} // namespace hm
