#pragma once

#include "engine/model/problem.h"

namespace hm {

/// So much of one class.
struct Amount {
    int item = 0;
    double amount = 0;
};

/// What happened in one step, in the model's amounts.
struct StepRecord {
    struct Matching {
        int edge;
        double times;
    };
    /// So many matchings of a Process ended in one way.
    struct Ending {
        int edge;
        /// Its place in the process's endings.
        int ending;
        double times;
    };
    /// From the sources.
    std::vector<Amount> arrived;
    /// Those that started.
    std::vector<Matching> matchings;
    std::vector<Amount> lost;
    /// Why the policy did what it did.
    Strings reasons;
    bool wantsReasons = true;
    /// With those that took no time, and so started in this step too.
    std::vector<Ending> ended;
};

/// One line on what ended and arrived, what the policy chose, and why.
std::string describeStep(const Problem& problem, const StepRecord& record);

/// What an assignment policy has set aside for one hyperedge or type, in the model's amounts.
struct Pile {
    /// The hyperedge that its type fires last.
    int edge;
    int item;
    double amount;
};

} // namespace hm
