#include "engine/base/limits.h"
#include "engine/formats/formats.h"
#include "engine/formats/petri/labels.h"
#include "engine/formats/petri/timing.h"

#include <cmath>
#include <set>

namespace hm {
namespace petri {
namespace {

[[noreturn]] void refuseElement(const Element& at, const std::string& why) {
    refuseLine(at.line, why);
}

std::optional<Point> positionIn(const Element& node) {
    const Element* graphics = node.child("graphics");
    const Element* position = graphics ? graphics->child("position") : nullptr;
    const auto coordinate = [&](const std::string& axis) -> std::optional<double> {
        const std::string text = position ? position->attribute(axis) : node.attribute("position" + axis);
        double value = 0;
        return readNumber(text, value).ec == std::errc() && std::abs(value) < 1e9 ? std::optional(value) : std::nullopt;
    };
    const auto x = coordinate("x");
    const auto y = coordinate("y");
    return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

/// SNAKES says what kind an arc is, and how many tokens it takes, by elements within its inscription.
int countWithin(const Element& element, std::string_view name) {
    int found = 0;
    for (const Element& child : element.children)
        if (child.name != "toolspecific") found += (child.name == name ? 1 : 0) + countWithin(child, name);
    return found;
}

/// Reads the places, transitions and arcs that any Petri-net tool sees.
class NetReader {
public:
    explicit NetReader(const Element& root) : root_(root), timings_(root) {}

    Net read() {
        collect(root_);
        for (const Element* arc : arcs_)
            if (!subprocesses_.contains(arc->attribute("source")) && !subprocesses_.contains(arc->attribute("target")))
                readArc(*arc);
        if (!subprocesses_.empty()) { // its pages were drawn apart
            for (Place& place : net_.places) place.position.reset();
            for (Transition& transition : net_.transitions) transition.position.reset();
        }
        net_.title = label(root_, "name");
        net_.unit = timings_.unit();
        net_.reading = "Read as a Petri net: places are classes, and transitions hyperedges." + timings_.reading();
        return std::move(net_);
    }

private:
    struct Node {
        bool isPlace = false;
        int index = 0;
        /// For a reference node, the id that it stands for.
        std::string reference;
    };

    void define(const Element& element, Node node) {
        const std::string id = element.attribute("id");
        if (id.empty()) refuseElement(element, format("a {} has no id", element.name));
        if (!nodes_.emplace(id, std::move(node)).second)
            refuseElement(element, format("the id {} is used twice", inQuotes(id)));
    }

    static std::string nameOf(const Element& element) {
        const std::string given = label(element, "name");
        return given.empty() ? element.attribute("id") : given;
    }

    void readPlace(const Element& element) {
        if (count(net_.places) == limits::classes + 2 * limits::hyperedges) // a hyperedge can take in two places
            refuseElement(element, "there are more than 2,000 classes, which is the limit");
        define(element, {true, count(net_.places), {}});
        Place place{nameOf(element), element.line, positionIn(element)};
        const std::string what = "place " + inQuotes(place.name);
        if (const std::string marking = markingText(element, what); !marking.empty())
            place.marking = tokens(element, what, marking);
        if (const std::string capacity = label(element, "capacity"); !capacity.empty())
            place.capacity = tokens(element, "the capacity of " + what, capacity);
        net_.places.push_back(std::move(place));
    }

    static std::string markingText(const Element& place, const std::string& what) {
        const Element* marking = place.child("initialmarking");
        const Element* bag = marking ? marking->child("multiset") : nullptr;
        if (place.child("hlinitialmarking") || (bag && bag->children.size() > 1))
            refuseElement(place, what + " holds token colours, which have no meaning here");
        if (!bag) return label(place, "initialmarking");
        return bag->children.empty() ? "" : label(bag->children[0], "multiplicity");
    }

    void readTransition(const Element& element) {
        define(element, {false, count(net_.transitions), {}});
        const std::string name = nameOf(element);
        net_.transitions.push_back({name, element.line, positionIn(element),
                                    within(format("line {}: transition {}", element.line, inQuotes(name)),
                                           [&] { return timings_.read(element); })});
    }

    /// WoPeD keeps a subprocess as a net on a page with its transition's id, and repeats the places that join the two.
    void collect(const Element& page, bool isSubprocess = false) {
        for (const Element& child : page.children)
            if (child.name == "page" && child.child("net")) subprocesses_.insert(child.attribute("id"));
        for (const Element& child : page.children) {
            const std::string id = child.attribute("id");
            if (child.name == "page" && !child.child("net")) {
                collect(child, isSubprocess);
            } else if (child.name == "transition" && subprocesses_.contains(id)) {
                net_.warn(format("The subprocess {} was replaced by its own places and transitions.",
                                 inQuotes(nameOf(child))));
            } else if (child.name == "place" && isSubprocess && nodes_.contains(id)) {
                continue;
            } else if (child.name == "place") {
                readPlace(child);
            } else if (child.name == "transition") {
                readTransition(child);
            } else if (child.name == "referenceplace" || child.name == "referencetransition") {
                if (child.attribute("ref").empty()) refuseElement(child, "a reference node has no ref");
                define(child, {false, 0, child.attribute("ref")});
            } else if (child.name.ends_with("arc")) {
                arcs_.push_back(&child);
            }
        }
        for (const Element& child : page.children)
            if (const Element* net = child.name == "page" ? child.child("net") : nullptr) collect(*net, true);
    }

    Node resolve(const Element& arc, const std::string& what, std::string id) {
        std::vector<Node*> passed;
        for (;;) {
            const auto found = nodes_.find(id);
            if (found == nodes_.end())
                refuseElement(arc, format("{} leads to {}, which is not in the net", what, inQuotes(id)));
            if (found->second.reference.empty()) {
                for (Node* reference : passed) *reference = found->second; // a long chain is walked only once
                return found->second;
            }
            if (passed.size() > nodes_.size())
                refuseElement(arc, format("{} leads to reference nodes that go round in a circle", what));
            passed.push_back(&found->second);
            id = found->second.reference;
        }
    }

    /// "2", or PIPE's list of colours and counts: "Default,2".
    Rational tokens(const Element& at, const std::string& what, const std::string& text) {
        const Strings parts = split(text, ',');
        Rational total;
        try {
            if (parts.size() % 2 == 1 || std::isdigit(static_cast<unsigned char>(text[0])) != 0)
                total = evaluate(text).number;
            else
                for (int k = 0; k < count(parts); k += 2) {
                    const Rational some = evaluate(parts[k + 1]).number;
                    if (some != 0) colours_.emplace(trimmed(parts[k]));
                    total += some;
                }
        } catch (const InputError& error) {
            refuseElement(at, format("{} has {}, which is not a number: {}", what, inQuotes(text), error.what()));
        }
        if (colours_.size() > 1)
            refuseElement(at, format("{} uses several token colours ({}), which have no meaning here", what,
                                     listed({colours_.begin(), colours_.end()})));
        if (total < 0) refuseElement(at, format("{} has a negative number of tokens", what));
        return total;
    }

    static std::string weightText(const Element& arc) {
        if (countWithin(arc, "multiarc") > 0) return std::to_string(countWithin(arc, "value"));
        for (const char* name : {"weight", "inscription"})
            if (std::string text = label(arc, name); !text.empty() && text.find_first_of("[(") != 0)
                return text; // TAPAAL keeps a time interval there
        const std::string name = label(arc, "name");
        return toolBlock(arc, "prom") && !name.empty() && name.find_first_not_of("0123456789") == std::string::npos
                   ? name
                   : "1";
    }

    void readArc(const Element& arc) {
        const std::string source = arc.attribute("source");
        const std::string target = arc.attribute("target");
        const std::string what = arc.attribute("id").empty()
                                     ? format("the arc from {} to {}", inQuotes(source), inQuotes(target))
                                     : "arc " + inQuotes(arc.attribute("id"));
        std::string type = lowerCase(label(arc, "type") + label(arc, "arctype"));
        for (const auto& [element, meaning] :
             {std::pair{"inhibitor", "inhibitor"}, {"flush", "reset"}, {"test", "test"}})
            if (arc.child("inscription") && countWithin(*arc.child("inscription"), element) > 0) type = meaning;
        for (const auto& [mark, kind] :
             {std::pair{"inhib", "an inhibitor"}, {"reset", "a reset"}, {"transport", "a transport"}})
            if ((arc.name + type).find(mark) != std::string::npos)
                refuseElement(arc, format("{} is {} arc, which has no meaning here", what, kind));
        if (arc.child("hlinscription"))
            refuseElement(arc, format("{} carries token colours, which have no meaning here", what));
        if (const std::string ages = replaced(label(arc, "inscription"), " ", "");
            ages.find_first_of("[(") == 0 && !ages.starts_with("[0,inf)"))
            refuseElement(arc, format("{} takes only tokens of the ages {}, which has no meaning here", what, ages));
        const Node from = resolve(arc, what, source);
        const Node to = resolve(arc, what, target);
        if (from.isPlace == to.isPlace) refuseElement(arc, format("{} must join a place and a transition", what));
        const Rational weight = tokens(arc, what, weightText(arc));
        if (weight == 0) return;
        Transition& transition = net_.transitions[from.isPlace ? to.index : from.index];
        const int place = from.isPlace ? from.index : to.index;
        const bool bothWays = type == "read" || type == "test" || arc.name == "readarc";
        if (from.isPlace || bothWays) transition.consumed[place] += weight;
        if (!from.isPlace || bothWays) transition.produced[place] += weight;
    }

    const Element& root_;
    TimingReader timings_;
    Net net_;
    std::map<std::string, Node> nodes_;
    std::vector<const Element*> arcs_;
    std::set<std::string> colours_;
    std::set<std::string> subprocesses_;
};

const Element& netIn(const Element& root) {
    const Element* net = root.name == "net" ? &root : root.child("net");
    if (!net && root.name == "project")
        refuseElement(root, "this is a GreatSPN project. Export the net from GreatSPN as PNML, and open that");
    if (!net) refuseElement(root, "this XML holds no Petri net");
    return *net;
}

/// Whether the net is still the one that was written for this model, or another tool has since edited it.
bool stillMatches(const Net& found, const Model& embedded) {
    const Element root = parseXml(writePnml(embedded).bytes);
    const Net written = NetReader(netIn(root)).read();
    const auto samePlace = [](const Place& a, const Place& b) {
        return a.name == b.name && a.marking == b.marking && a.capacity == b.capacity;
    };
    const auto sameTransition = [](const Transition& a, const Transition& b) {
        return a.name == b.name && a.timing == b.timing && a.consumed == b.consumed && a.produced == b.produced;
    };
    return std::ranges::equal(found.places, written.places, samePlace) &&
           std::ranges::equal(found.transitions, written.transitions, sameTransition);
}

Loaded embeddedModel(const Element& text) {
    try {
        return readHmatch(text.text);
    } catch (const InputError& error) {
        refuseElement(text, format("in the Hypermatch block, {}", error.what()));
    }
}

Loaded readNet(const Element& element) {
    Net net = NetReader(element).read();
    const Element* block = toolBlock(element, "hypermatch");
    if (net.places.empty() && net.transitions.empty() && !block)
        refuseElement(element, "the net has no places and no transitions");
    if (const Element* text = block ? block->child("model") : nullptr) {
        Loaded embedded = embeddedModel(*text);
        embedded.reading = "Read as a Petri net that holds a whole Hypermatch model.";
        if (stillMatches(net, embedded.model)) return embedded;
        net.warn("The net was edited after Hypermatch wrote it, so its Hypermatch block (laws, parameters, notes) was "
                 "not used.");
    }
    return modelOf(std::move(net));
}

} // namespace
} // namespace petri

Loaded readPnml(std::string_view bytes) {
    const Element root = parseXml(bytes);
    Loaded loaded = petri::readNet(petri::netIn(root));
    if (std::ranges::count(root.children, "net", &Element::name) > 1)
        loaded.warnings.insert(loaded.warnings.begin(), {"The file holds several nets. Only the first was read."});
    return loaded;
}

} // namespace hm
