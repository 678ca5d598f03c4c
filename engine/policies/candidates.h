#pragma once

#include "engine/policies/network/buffer.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace hm {

/// The hyperedges that are in the running within a step, in the order of the file once `tidy` has been called.
class Candidates {
public:
    /// Room for `more` unchecked calls of `offer`.
    void reserve(std::size_t more) {
        if (size_ + more >= edges_.size()) [[unlikely]]
            grow(more);
    }
    /// Branch-free: whether a hyperedge qualifies is as good as random.
    void offer(int e, bool qualifies) {
        edges_[size_] = e;
        size_ += qualifies ? 1 : 0;
    }
    /// Adds the hyperedges of a class that may be possible.
    void addUsesOf(const Buffer& buffer, int v) {
        const Network& network = buffer.network();
        reserve(network.items[v].uses.size());
        buffer.scanUses(v, [&](int use, double spare) {
            if (spare >= 0) edges_[size_++] = network.edgeOfUse[use];
        });
    }
    void add(std::span<const int> edges) {
        reserve(edges.size());
        for (const int e : edges) offer(e, true);
    }
    /// For a test that few pass.
    template <class Test>
    void addWhere(std::span<const int> edges, const Test& test) {
        reserve(edges.size());
        for (const int e : edges)
            if (test(e)) edges_[size_++] = e;
    }
    /// Keeps a tidy list tidy.
    void insert(int e) {
        reserve(1);
        std::size_t place = size_++;
        for (; place > 0 && edges_[place - 1] > e; --place) edges_[place] = edges_[place - 1];
        edges_[place] = e;
    }
    template <class Test>
    void keep(const Test& test) {
        const std::size_t before = std::exchange(size_, 0);
        for (std::size_t k = 0; k < before; ++k) offer(edges_[k], test(edges_[k]));
    }
    [[gnu::noinline]] void tidy();
    void clear() { size_ = 0; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<const int> all() const { return {edges_.data(), size_}; }

private:
    [[gnu::noinline]] void grow(std::size_t more);

    std::vector<int> edges_;
    std::size_t size_ = 0;
};

/// The first of the hyperedges whose score is highest.
template <class Score>
int highestScoring(std::span<const int> edges, const Score& score) {
    int best = edges[0];
    if (edges.size() == 1) return best;
    auto highest = score(best);
    for (const int e : edges.subspan(1)) {
        const auto value = score(e);
        best = value > highest ? e : best;
        highest = std::max(highest, value);
    }
    return best;
}

} // namespace hm
