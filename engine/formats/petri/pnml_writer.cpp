#include "engine/base/report.h"
#include "engine/formats/formats.h"
#include "engine/formats/petri/timing.h"
#include "engine/model/laws.h"

namespace hm {
namespace petri {
namespace {

/// XML has no way to hold these two characters.
std::string xmlText(std::string_view text) {
    return replaced(replaced(escapeMarkup(text), "\uFFFE", "\uFFFD"), "\uFFFF", "\uFFFD");
}

/// Of the same shape, with the mean 1 ÷ rate, as far as `delayLabels` looks.
Distribution gapsOf(const Stream& stream) {
    Distribution gaps = stream.gaps.value_or(Distribution{.law = &lawNamed("exponential"), .mean = 1, .variance = 1});
    const Rational factor = 1 / stream.rate / gaps.mean;
    gaps.mean *= factor;
    if (gaps.variance) *gaps.variance *= factor * factor;
    for (Rational& argument : gaps.arguments) argument *= factor;
    return gaps;
}

std::optional<Point> shifted(const std::optional<Point>& position, double across, double down) {
    return position ? std::optional(Point{position->x + across, position->y + down}) : std::nullopt;
}

class NetWriter {
public:
    NetWriter(const Model& model, const Problem& problem)
        : model_(model), problem_(problem), timed_(hasDelays(problem)) {
        for (int v = 0; v < problem.classes(); ++v)
            node("place", placeId(v), problem.classNames[v], model.classes[v].position,
                 problem.initial[v] == 0
                     ? ""
                     : format("<initialMarking><text>{}</text></initialMarking>", tokens(problem.initial[v])));
        for (int e = 0; e < problem.edges(); ++e) addHyperedge(e);
        for (int s = 0; s < count(model.sources); ++s) addSource(s);
    }

    [[nodiscard]] std::string page() const { return nodes_ + arcs_; }

    /// What other tools will not see as it is.
    [[nodiscard]] Strings doubts() const {
        Strings all;
        if (!whole_)
            all.emplace_back("Some amounts are not whole numbers. Hypermatch reads the file back whole, but other "
                             "Petri-net tools may refuse it.");
        if (!exponential_)
            all.emplace_back("Some times are not exponential. Hypermatch reads the file back whole, but a tool that "
                             "lacks their law takes an exponential time with the same mean.");
        for (const auto& [e, process] : problem_.processes) {
            if (!process.needs().empty()) continue;
            all.push_back(format("{} needs nothing to start. Hypermatch reads the file back whole, but other tools "
                                 "have no policy to say when it does.",
                                 inQuotes(problem_.edgeNames[e])));
            break;
        }
        return all;
    }

private:
    static std::string placeId(int v) { return format("p{}", v + 1); }

    void node(std::string_view kind, const std::string& id, const std::string& name,
              const std::optional<Point>& position, const std::string& more = {}) {
        nodes_ += format("      <{} id=\"{}\"><name><text>{}</text></name>", kind, id, xmlText(name));
        if (position)
            nodes_ += format("<graphics><position x=\"{}\" y=\"{}\"/></graphics>", shortest(position->x),
                             shortest(position->y));
        nodes_ += format("{}</{}>\n", more, kind);
    }

    void arc(const std::string& from, const std::string& to, const Rational& amount = 1) {
        arcs_ += format(
            "      <arc id=\"a{}\" source=\"{}\" target=\"{}\"><inscription><text>{}</text></inscription></arc>\n",
            ++arcCount_, from, to, tokens(amount));
    }

    /// A negative weight is produced.
    void join(const std::string& transition, const SparseVector& weights) {
        for (const auto& [v, weight] : weights) {
            if (weight > 0) arc(placeId(v), transition, weight);
            if (weight < 0) arc(transition, placeId(v), -weight);
        }
    }

    std::string tokens(const Rational& amount) {
        whole_ = whole_ && amount.get_den() == 1;
        return Number::of(amount).text;
    }

    std::string labelsOf(const Distribution& delay, bool infiniteServers) {
        exponential_ = exponential_ && delay.exponential();
        return delayLabels(delay, infiniteServers);
    }

    void addHyperedge(int e) {
        const std::string id = format("t{}", e + 1);
        node("transition", id, problem_.edgeNames[e], model_.hyperedges[e].position);
        const Process* process = problem_.process(e);
        join(id, process ? process->needs() : problem_.columns[e]);
        if (process) addRest(*process, model_.hyperedges[e], id);
    }

    /// The start has taken the tokens at once, as a matching does, so no other transition can race for them.
    void addRest(const Process& process, const Hyperedge& edge, std::string last) {
        double down = 0;
        const auto passOn = [&](const std::string& name) {
            const std::string place = last + "p";
            node("place", place, name, shifted(edge.position, 0, down += 50));
            arc(last, place);
            down += 50;
            return place;
        };
        if (process.lasts()) {
            const std::string busy = passOn(edge.name + " in progress");
            node("transition", last += "e", "end of " + edge.name, shifted(edge.position, 0, down),
                 labelsOf(process.duration, true));
            arc(busy, last);
        }
        const bool byChance = process.endings.size() > 1;
        const std::string ended = byChance ? passOn("outcome of " + edge.name) : "";
        for (int k = 0; k < count(process.endings); ++k) {
            const Process::Ending& ending = process.endings[k];
            const std::string id = byChance ? format("{}o{}", last, k + 1) : last;
            if (byChance) {
                node("transition", id, ending.name, shifted(edge.position, 60 * k, down), weightLabels(ending.chance));
                arc(ended, id);
            }
            join(id, scaled(added(ending.makes, process.holds), -1));
        }
    }

    void addSource(int s) {
        const Source& source = model_.sources[s];
        const Stream& stream = problem_.streams[s];
        const std::string id = format("s{}", s + 1);
        const auto beside = source.items.empty() ? std::nullopt : byId(model_.classes, source.items[0].item).position;
        node("transition", id, source.name.empty() ? "arrival of " + sourceLabel(model_, source) : source.name,
             shifted(beside, -70, 0),
             timed_ && stream.rate > 0 ? labelsOf(gapsOf(stream), false)
                                       : format("<rate><value>{}</value></rate>", Number::of(stream.rate).text));
        for (const auto& [v, size] : stream.items) join(id, {{v, -size.mean}});
    }

    const Model& model_;
    const Problem& problem_;
    bool timed_;
    std::string nodes_;
    std::string arcs_;
    int arcCount_ = 0;
    bool whole_ = true;
    bool exponential_ = true;
};

} // namespace
} // namespace petri

Written writePnml(const Model& model) {
    const Problem problem = compile(model);
    const petri::NetWriter net(model, problem);
    const std::string timing = hasDelays(problem) ? format("    {}\n", petri::netTimingLabel(model.unit)) : "";
    // These characters occur only inside JSON strings, where an escape means the same.
    std::string json = writeHmatch(model);
    for (const auto& [raw, escape] :
         {std::pair{"]]>", "]]\\u003e"}, {"\uFFFE", "\\ufffe"}, {"\uFFFF", "\\uffff"}, {"<!", "\\u003c!"}})
        json = replaced(json, raw, escape);
    Written written{.dropped = net.doubts()};
    written.bytes = format(R"(<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <name><text>{}</text></name>
    <page id="page">
{}    </page>
{}    <toolspecific tool="Hypermatch" version="1"><model><![CDATA[
{}]]></model></toolspecific>
  </net>
</pnml>
)",
                           petri::xmlText(model.title), net.page(), timing, json);
    return written;
}

} // namespace hm
