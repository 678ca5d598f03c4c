#pragma once

#include "engine/model/problem.h"

namespace hm {

struct OptionInfo {
    /// What a number may be: from 0 to `most`.
    struct Range {
        double most = 1e100;
        bool mayBeZero = false;
    };

    std::string name;
    /// Empty if the option is off by default.
    std::string fallback;
    /// Two policies mean the same by an option if they describe it alike.
    std::string description;
    /// Empty if it takes a number or a list of hyperedges.
    Strings choices;
    Range range;
    bool listsHyperedges = false;

    [[nodiscard]] bool takesNumber() const { return choices.empty() && !listsHyperedges; }
};

/// Whether both lists have the option, and mean the same by it.
bool meanTheSame(const std::vector<OptionInfo>& first, const std::vector<OptionInfo>& second,
                 const std::string& option);

/// A key such as "beta", or "longest.beta" for one policy alone.
struct OptionKey {
    explicit OptionKey(const std::string& key);
    /// Empty if it is addressed to none.
    std::string policy;
    std::string name;
};

/// The options of one policy, checked and evaluated once, with the defaults filled in.
class OptionValues {
public:
    OptionValues() = default;
    /// Throws InputError.
    OptionValues(const std::string& policy, const std::vector<OptionInfo>& known, const Options& given,
                 const Scope& parameters);

    /// Empty if it is off, or not one of this policy's.
    [[nodiscard]] std::string text(const std::string& option) const;
    [[nodiscard]] std::optional<double> number(const std::string& option) const;

private:
    Options texts_;
    std::map<std::string, double> numbers_;
};

} // namespace hm
