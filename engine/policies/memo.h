#pragma once

#include <cstdint>
#include <unordered_map>

namespace hm {

/// Answers by a 64-bit key. It is emptied when it is full.
template <class Answer>
class Memo {
public:
    explicit Memo(std::size_t capacity) : capacity_(capacity) {}

    template <class Work>
    const Answer& get(std::uint64_t key, const Work& work) {
        if (const auto found = answers_.find(key); found != answers_.end()) return found->second;
        if (answers_.size() >= capacity_) clear();
        return answers_.emplace(key, work()).first->second;
    }
    void clear() { answers_.clear(); }
    [[nodiscard]] std::size_t size() const { return answers_.size(); }

private:
    std::size_t capacity_;
    std::unordered_map<std::uint64_t, Answer> answers_;
};

/// Scatters the bits of a key (the finaliser of SplitMix64).
inline std::uint64_t scrambled(std::uint64_t key) {
    key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9ULL;
    key = (key ^ (key >> 27)) * 0x94D049BB133111EBULL;
    return key ^ (key >> 31);
}

} // namespace hm
