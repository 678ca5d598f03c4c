#pragma once

#include <string>
#include <vector>

namespace hm {

/// Whether runs have seen enough losses to know their cost. Losses come in bursts, so it is the bursts that are
/// counted.
struct RareLosses {
    /// A class whose losses have a penalty.
    struct Class {
        std::string name;
        /// The short stretches of the runs in which it lost something.
        double bursts = 0;
        /// The penalties of those, in all.
        double paid = 0;
        double penaltyOfOne = 0;
        bool operator==(const Class&) const = default;
    };
    std::vector<Class> classes;
    /// All that the runs have cost, for holding and for losses.
    double totalPaid = 0;

    /// Takes in another run of the same model.
    void add(const RareLosses& other);
    /// How many times as long the runs would have to be. It is at most 1 if they have seen enough.
    [[nodiscard]] double shortfall() const;
    /// The class that needs the longest run.
    [[nodiscard]] std::string rarest() const;
    /// Runs that have only just seen enough are likely to be those that lost more than usual, so the margin of their
    /// cost is multiplied by this.
    [[nodiscard]] double widening() const;
    bool operator==(const RareLosses&) const = default;

private:
    [[nodiscard]] double doubtOver(const Class& item) const;
    [[nodiscard]] double shortfallOf(const Class& item) const;
};

} // namespace hm
