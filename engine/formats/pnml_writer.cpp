#include "engine/base/report.h"
#include "engine/formats/formats.h"

namespace hm {
namespace {

/// XML has no way to hold these two characters.
std::string xmlText(std::string_view text) {
    return replaced(replaced(escapeMarkup(text), "\uFFFE", "\uFFFD"), "\uFFFF", "\uFFFD");
}

class NetWriter {
public:
    void node(std::string_view kind, const std::string& id, const std::string& name,
              const std::optional<Point>& position, const std::string& more) {
        text += format("      <{} id=\"{}\"><name><text>{}</text></name>", kind, id, xmlText(name));
        if (position)
            text += format("<graphics><position x=\"{}\" y=\"{}\"/></graphics>", shortest(position->x),
                           shortest(position->y));
        text += format("{}</{}>\n", more, kind);
    }

    void arc(const std::string& transition, int place, const Rational& consumed) {
        if (consumed == 0) return;
        const std::string id = format("p{}", place + 1);
        text += format(
            "      <arc id=\"a{}\" source=\"{}\" target=\"{}\"><inscription><text>{}</text></inscription></arc>\n",
            ++arcs_, consumed > 0 ? id : transition, consumed > 0 ? transition : id, tokens(abs(consumed)));
    }

    std::string tokens(const Rational& amount) {
        whole = whole && amount.get_den() == 1;
        return Number::of(amount).text;
    }

    std::string text;
    bool whole = true;

private:
    int arcs_ = 0;
};

} // namespace

Written writePnml(const Model& model) {
    const Problem problem = compile(model);
    NetWriter net;
    for (int v = 0; v < problem.classes(); ++v)
        net.node("place", format("p{}", v + 1), problem.classNames[v], model.classes[v].position,
                 problem.initial[v] == 0
                     ? ""
                     : format("<initialMarking><text>{}</text></initialMarking>", net.tokens(problem.initial[v])));
    for (int e = 0; e < problem.edges(); ++e)
        net.node("transition", format("t{}", e + 1), problem.edgeNames[e], model.hyperedges[e].position, "");
    for (int s = 0; s < count(model.sources); ++s) {
        const auto& items = model.sources[s].items;
        auto position = items.empty() ? std::nullopt : byId(model.classes, items[0].item).position;
        if (position) position->x -= 70;
        net.node("transition", format("s{}", s + 1),
                 model.sources[s].name.empty() ? "arrival of " + sourceLabel(model, model.sources[s])
                                               : model.sources[s].name,
                 position, format("<rate><value>{}</value></rate>", Number::of(problem.streams[s].rate).text));
    }
    for (int e = 0; e < problem.edges(); ++e)
        for (const auto& [v, weight] : problem.columns[e]) net.arc(format("t{}", e + 1), v, weight);
    for (int s = 0; s < count(model.sources); ++s)
        for (const auto& [v, size] : problem.streams[s].items) net.arc(format("s{}", s + 1), v, -size.mean);

    // These characters occur only inside JSON strings, where an escape means the same.
    std::string json = writeHmatch(model);
    for (const auto& [raw, escape] :
         {std::pair{"]]>", "]]\\u003e"}, {"\uFFFE", "\\ufffe"}, {"\uFFFF", "\\uffff"}, {"<!", "\\u003c!"}})
        json = replaced(json, raw, escape);
    Written written;
    written.bytes = format(R"(<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <name><text>{}</text></name>
    <page id="page">
{}    </page>
    <toolspecific tool="Hypermatch" version="1"><model><![CDATA[
{}]]></model></toolspecific>
  </net>
</pnml>
)",
                           xmlText(model.title), net.text, json);
    if (!net.whole)
        written.dropped.emplace_back("Some amounts are not whole numbers. Hypermatch reads the file back whole, but "
                                     "other Petri-net tools may refuse it.");
    return written;
}

} // namespace hm
