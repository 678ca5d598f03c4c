#pragma once

#include "engine/formats/formats.h"
#include "engine/formats/logs/log_reader.h"

#include <set>

namespace hm::commands {

/// In the order that they were given.
template <class Value>
using ByName = std::vector<std::pair<std::string, Value>>;

/// The values of the options, with their defaults. Numbers stay text, since they may use the model's parameters.
struct Arguments {
    std::string command;
    /// The names of the options that were given, even as empty.
    std::set<std::string> given;
    std::string model;
    ByName<std::string> set;
    ReadOptions reading;
    ByName<std::string> columns;
    bool json = false;

    std::string margin = "0.1";
    std::string budget = "5";
    std::string effort = "1";
    std::vector<Strings> support;
    Strings region;

    std::string policy;
    ByName<std::string> options;
    std::string objective;
    std::string steps;
    std::string time;
    std::string precision;
    std::string warmUp;
    std::string review;
    bool irregular = false;
    std::string seed;
    std::string memoryCap = "512";
    bool waits = false;
    std::string within;
    std::string trace;
    std::string traceEvery = "1";
    std::string plot;
    std::string plotKind = "queues";
    std::string logPlotKind = "stretches";
    Strings size{"1600", "1000"};
    std::string preset;
    std::string legend;
    std::string xScale;
    std::string yScale;
    std::string title;
    std::string xLabel;
    std::string yLabel;
    std::string caption;
    bool noSource = false;

    std::string states = "1000000";
    std::string solverMemory = "1024";
    Strings map;

    Strings policies;
    std::string replications;
    std::string threads = "0";
    ByName<Strings> vary;
    std::string against;
    std::string measure;
    std::string xMeasure;
    bool exact = false;
    bool finite = false;
    std::string points = "20";
    std::string passes;
    Strings shard{"1", "1"};
    std::string out;
    Strings tables;

    std::string log;
    LogOptions logOptions;
    std::string ties = "separate";
    ByName<std::string> renames;
    bool tablesOnly = false;
    std::string schedules;
};

} // namespace hm::commands
