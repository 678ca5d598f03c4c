#pragma once

#include "engine/requests/study.h"

namespace hm {

/// The CSV of a sweep. Every row says what was varied and over how many points, and which study it belongs to, so
/// that `mergeSweeps` can tell a missing shard or a stranger.
std::string sweepTable(const StudyResult& result);

struct NamedText {
    std::string name;
    std::string text;
};

/// The table of the unsharded run, byte for byte. Throws InputError if the shards do not make up one whole sweep.
std::string mergeSweeps(const std::vector<NamedText>& shards);

} // namespace hm
