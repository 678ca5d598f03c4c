#pragma once

#include "engine/formats/parsing/xml.h"
#include "engine/formats/petri/net.h"

// When transitions fire, in the dialects of PIPE and of ProM, which pm4py shares.
namespace hm::petri {

class TimingReader {
public:
    explicit TimingReader(const Element& net);

    /// Throws InputError for what a model cannot express.
    Timing read(const Element& transition);
    /// The net's unit of time, or empty.
    [[nodiscard]] std::string unit() const;
    /// A sentence on how the laws so far were read; empty if there was no doubt.
    [[nodiscard]] std::string reading() const;

private:
    [[nodiscard]] Rational amountIn(const std::string& text, std::string_view what) const;
    [[nodiscard]] Timing pipeTiming(const Element& transition) const;
    Delay delayOf(const std::string& type, const std::string& parameters);
    void checkExecutionPolicy(const Delay& delay) const;

    /// ProM says how the whole net runs, and pm4py does not. They give some laws different parameters.
    const Element* promBlock_;
    bool metDoubtfulLaw_ = false;
    /// PIPE's named rates.
    Scope definitions_;
};

/// ProM's label for the whole net.
std::string netTimingLabel(const std::string& unit);
/// The labels of a timed transition. A law that a dialect lacks becomes exponential there, with the same mean.
std::string delayLabels(const Distribution& delay, bool infiniteServers);
std::string weightLabels(const Rational& weight);

} // namespace hm::petri
