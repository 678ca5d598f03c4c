#pragma once

#include <cstddef>

/// What a model may hold. Input past these is refused by name.
namespace hm::limits {

constexpr std::size_t fileBytes = std::size_t{32} << 20;
constexpr int classes = 2000;
constexpr int hyperedges = 20000;
constexpr int nesting = 32;
constexpr int digits = 200;
constexpr int logRows = 10000000;
/// These bound the memory that reading takes.
constexpr int jsonValues = 5000000;
constexpr int xmlElements = 2000000;
/// Qt's reader compares each attribute of an element with every other.
constexpr int xmlAttributes = 100;

} // namespace hm::limits
