#pragma once

#include "engine/formats/logs/log_reader.h"

#include <optional>

namespace hm::commands {

/// The command line, as typed. Numbers stay text, since they are read as expressions.
struct Arguments {
    std::string command;
    std::string model;
    Strings set;
    bool transpose = false;
    bool flipSigns = false;
    bool skipHidden = false;
    std::string shape;
    Strings columns;
    std::string sheet;
    std::string encoding;
    bool json = false;

    std::string margin = "0.1";
    std::string budget = "5";
    std::string effort = "1";
    Strings support;
    std::string region;

    std::string policy;
    Strings options;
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
    std::string size = "1600x1000";
    std::string preset;
    std::string legend;
    std::string xScale;
    std::string yScale;
    /// The title, the labels and the caption that were given, by their flags. An empty one is left out of the plot.
    std::map<std::string, std::string> plotTexts;
    bool plotSource = true;

    std::string states = "1000000";
    std::string solverMemory = "1024";
    std::string map;

    Strings policies;
    std::string replications;
    std::string threads = "0";
    Strings vary;
    std::string against;
    std::string measure;
    std::string xMeasure;
    bool exact = false;
    bool finite = false;
    std::string points = "20";
    std::string passes;
    std::string shard = "1/1";
    std::string out;
    Strings tables;

    std::string log;
    LogOptions logOptions;
    std::string ties = "separate";
    Strings renames;
    bool tablesOnly = false;
    std::string schedules;
};

/// Nothing if it only asked for help or the version, which are then printed. Throws InputError.
std::optional<Arguments> parseArguments(const Strings& words);

/// The same for a program, whose words are known to be a command with its own flags. A refusal suggests no help.
Arguments parseCall(const Strings& words);

/// Each flag of a command, without its dashes, and whether it takes a value.
std::map<std::string, bool> flagsOf(const std::string& command);

} // namespace hm::commands
