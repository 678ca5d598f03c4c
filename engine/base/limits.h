#pragma once

#include <cstddef>

/// What a model may hold. Input past these is refused by name.
namespace hm::limits {

inline constexpr std::size_t fileBytes = std::size_t{32} << 20;
inline constexpr int classes = 2000;
inline constexpr int hyperedges = 20000;
inline constexpr int scenarios = 10;
inline constexpr int stepsOfASchedule = 10000;
inline constexpr int nesting = 32;
inline constexpr int digits = 200;
inline constexpr int formulaBytes = 100000;
inline constexpr int logRows = 10000000;
/// These bound the memory that reading takes.
inline constexpr int jsonValues = 5000000;
inline constexpr int xmlElements = 2000000;
/// Qt's reader compares each attribute of an element with every other.
inline constexpr int xmlAttributes = 100;

} // namespace hm::limits
