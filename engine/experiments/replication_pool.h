#pragma once

#include "engine/experiments/pacer.h"

namespace hm {

/// What is kept of a run: its means, all of its measures, or its history too.
enum class Keep : char { Means, Measures, History };

/// Runs the replications of some cells on several threads.
class ReplicationPool {
public:
    /// For `twins`, see Pacer.
    ReplicationPool(const Experiment& experiment, std::vector<Cell> given, int twins = 1, Keep keep = Keep::Means);

    /// Done once for an attempt, since a policy may need a long analysis before it starts.
    void prepare(Cell& cell, const Stop& stop) const;
    /// `report` is called under a lock, with the share that is done. When stopped, it keeps what is finished.
    void run(const Stop& stop, const std::function<void(double)>& report);

    std::vector<Cell> cells;

private:
    [[nodiscard]] int runs() const { return count(pending_) * experiment_.replications; }
    void runAttempts(const Stop& stop);
    [[nodiscard]] Replications::Sample runToHorizon(Simulation& simulation, const Replications& runs,
                                                    const FiniteHorizon& horizon) const;
    void replicate(Cell& cell, int replication, double& partial);
    /// Under the lock.
    void publish();

    const Experiment& experiment_;
    Keep keep_;
    int threads_;
    bool hasTwins_;
    Pacer pacer_;
    std::function<void(double)> report_;
    std::vector<Cell*> pending_;
    std::stop_source abandon_;
    std::mutex mutex_;
    int done_ = 0;
    std::vector<double> partial_;
    Stopwatch clock_;
    double nextReport_ = 0;
};

} // namespace hm
