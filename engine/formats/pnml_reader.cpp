#include "engine/base/limits.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/xml.h"
#include "engine/model/edits.h"

#include <cmath>

namespace hm {
namespace {

constexpr int mostNetWarnings = 20;

[[noreturn]] void refuseElement(const Element& at, const std::string& why) {
    refuseLine(at.line, why);
}

/// A label in any dialect: <x><text>…, <x><value>…, <x value="…">, <x>… or the attribute x.
std::string label(const Element& element, std::string_view name) {
    const Element* child = element.child(name);
    if (!child) return std::string(trimmed(element.attribute(name)));
    for (const char* inner : {"text", "value"})
        if (const Element* content = child->child(inner)) return std::string(trimmed(content->text));
    const std::string value = child->attribute("value");
    return std::string(trimmed(value.empty() ? child->text : value));
}

const Element* toolBlock(const Element& element, std::string_view tool) {
    for (const Element& child : element.children)
        if (child.name == "toolspecific" && lowerCase(child.attribute("tool")) == tool) return &child;
    return nullptr;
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

std::string rateIn(const Element& transition) {
    const Element* block = toolBlock(transition, "stochasticpetrinet"); // ProM's and pm4py's
    if (!block) return label(transition, "rate");
    Options properties;
    for (const Element& property : block->children) properties[property.attribute("key")] = trimmed(property.text);
    return properties["distributionType"] == "EXPONENTIAL" ? properties["distributionParameters"] : "";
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
    Loaded read(const Element& net) {
        model_.title = label(net, "name");
        collect(net);
        for (const Element* arc : arcs_)
            if (!subprocesses_.contains(arc->attribute("source")) && !subprocesses_.contains(arc->attribute("target")))
                readArc(*arc);
        for (const Transition& transition : transitions_) finish(transition);
        readMarkings();
        dropStackedPositions();
        compile(model_);
        return {std::move(model_), std::move(warnings_),
                "Read as a Petri net: places are classes, and transitions hyperedges."};
    }

private:
    struct Transition {
        const Element* element;
        std::map<int, Rational> consumed;
        std::map<int, Rational> produced;
    };
    struct Node {
        bool isPlace = false;
        int index = 0;
        /// For a reference node, the id that it stands for.
        std::string reference;
    };

    void warn(std::string text, Id subject = 0) {
        if (count(warnings_) < mostNetWarnings) warnings_.push_back(about(subject, std::move(text)));
    }

    void define(const Element& element, Node node) {
        const std::string id = element.attribute("id");
        if (id.empty()) refuseElement(element, format("a {} has no id", element.name));
        if (!nodes_.emplace(id, std::move(node)).second)
            refuseElement(element, format("the id {} is used twice", inQuotes(id)));
    }

    std::string nameFor(const Element& element, FreshNames& names) {
        const std::string given = label(element, "name");
        const std::string wanted = given.empty() ? element.attribute("id") : given;
        std::string name = names.take(wanted);
        if (name != wanted)
            warn(format("Line {}: the name {} is used twice, so this {} became {}.", element.line, inQuotes(wanted),
                        element.name, inQuotes(name)));
        return name;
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
                warn(format("The subprocess {} was replaced by its own places and transitions.",
                            inQuotes(label(child, "name").empty() ? id : label(child, "name"))));
            } else if (child.name == "place" && isSubprocess && nodes_.contains(id)) {
                continue;
            } else if (child.name == "place") {
                if (count(model_.classes) == limits::classes)
                    refuseElement(child, "there are more than 2,000 classes, which is the limit");
                define(child, {true, count(places_), {}});
                places_.push_back(&child);
                addClass(model_, positionIn(child), nameFor(child, classNames_));
            } else if (child.name == "transition") {
                define(child, {false, count(transitions_), {}});
                transitions_.push_back({&child, {}, {}});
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
        const Node from = resolve(arc, what, source);
        const Node to = resolve(arc, what, target);
        if (from.isPlace == to.isPlace) refuseElement(arc, format("{} must join a place and a transition", what));
        const Rational weight = tokens(arc, what, weightText(arc));
        if (weight == 0) return;
        Transition& transition = transitions_[from.isPlace ? to.index : from.index];
        const int place = from.isPlace ? from.index : to.index;
        const bool bothWays = type == "read" || type == "test" || arc.name == "readarc";
        if (from.isPlace || bothWays) transition.consumed[place] += weight;
        if (!from.isPlace || bothWays) transition.produced[place] += weight;
    }

    void readMarkings() {
        for (int v = 0; v < count(places_); ++v) {
            const Element& place = *places_[v];
            ItemClass& item = model_.classes[v];
            const std::string what = "place " + inQuotes(item.name);
            if (place.child("hlinitialmarking"))
                refuseElement(place, what + " holds token colours, which have no meaning here");
            std::string marking = label(place, "initialmarking");
            if (const Element* bag =
                    place.child("initialmarking") ? place.child("initialmarking")->child("multiset") : nullptr) {
                if (bag->children.size() > 1)
                    refuseElement(place, what + " holds token colours, which have no meaning here");
                marking = bag->children.empty() ? "" : label(bag->children[0], "multiplicity");
            }
            if (const Rational amount = marking.empty() ? Rational(0) : tokens(place, what, marking); amount != 0)
                item.initial = Number::of(amount);
            if (const std::string capacity = label(place, "capacity"); !capacity.empty() && capacity != "0")
                warn(format(
                         "The capacity of {} is ignored: in a Petri net it blocks transitions, while ours loses items.",
                         item.name),
                     item.id);
        }
    }

    void finish(const Transition& transition) {
        const Element& element = *transition.element;
        if (transition.consumed.empty() && !transition.produced.empty()) {
            const std::string rate = rateIn(element);
            Source source{.id = model_.newId(),
                          .name = nameFor(element, sourceNames_),
                          .rate = Number::typed(rate.empty() ? "1" : rate)};
            for (const auto& [v, amount] : transition.produced)
                source.items.push_back({model_.classes[v].id, {.fixed = Number::of(amount)}});
            if (rate.empty())
                warn(format("Transition {} has no input and no rate: it became a source of rate 1.",
                            inQuotes(source.name)),
                     source.id);
            model_.sources.push_back(std::move(source));
            return;
        }
        if (count(model_.hyperedges) == limits::hyperedges)
            refuseElement(element, "there are more than 20,000 hyperedges, which is the limit");
        Hyperedge edge{.id = model_.newId(), .name = nameFor(element, edgeNames_), .position = positionIn(element)};
        std::map<int, Rational> net = transition.consumed;
        for (const auto& [v, amount] : transition.produced) {
            if (net.contains(v))
                warn(format("{} is both an input and an output of {}: only the net weight is kept.",
                            model_.classes[v].name, edge.name),
                     edge.id);
            net[v] -= amount;
        }
        for (const auto& [v, weight] : net)
            if (weight != 0) edge.arcs.push_back({model_.classes[v].id, Number::of(weight)});
        model_.hyperedges.push_back(std::move(edge));
    }

    /// A node that lies on another is placed afresh. If most do, or if pages were drawn apart, all are.
    void dropStackedPositions() {
        std::vector<std::optional<Point>*> places;
        for (ItemClass& item : model_.classes) places.push_back(&item.position);
        for (Hyperedge& edge : model_.hyperedges) places.push_back(&edge.position);
        std::set<std::pair<double, double>> taken;
        int stacked = 0;
        for (std::optional<Point>* place : places)
            if (const Point at = place->value_or(Point()); *place && !taken.emplace(at.x, at.y).second) {
                place->reset();
                ++stacked;
            }
        if (stacked < count(taken) && subprocesses_.empty()) return;
        for (std::optional<Point>* place : places) place->reset();
    }

    Model model_;
    std::vector<Warning> warnings_;
    std::map<std::string, Node> nodes_;
    std::vector<const Element*> places_;
    std::vector<Transition> transitions_;
    std::vector<const Element*> arcs_;
    std::set<std::string> colours_;
    std::set<std::string> subprocesses_;
    FreshNames classNames_;
    FreshNames edgeNames_;
    FreshNames sourceNames_;
};

const Element& netIn(const Element& root) {
    const Element* net = root.name == "net" ? &root : root.child("net");
    if (!net && root.name == "project")
        refuseElement(root, "this is a GreatSPN project. Export the net from GreatSPN as PNML, and open that");
    if (!net) refuseElement(root, "this XML holds no Petri net");
    return *net;
}

/// Whether the net is still the one that was written for this model, or another tool has since edited it.
bool stillMatches(const Model& net, const Model& embedded) {
    const Problem written = compile(NetReader().read(netIn(parseXml(writePnml(embedded).bytes))).model);
    const Problem found = compile(net);
    return written.classNames == found.classNames && written.edgeNames == found.edgeNames &&
           written.columns == found.columns && written.rates == found.rates && written.initial == found.initial;
}

} // namespace

Loaded readPnml(std::string_view bytes) {
    std::vector<Warning> warnings;
    const Element root = parseXml(bytes);
    const Element& net = netIn(root);
    if (std::ranges::count(root.children, "net", &Element::name) > 1)
        warnings.push_back({"The file holds several nets. Only the first was read."});
    Loaded loaded = NetReader().read(net);
    const Element* block = toolBlock(net, "hypermatch");
    if (const Element* text = block ? block->child("model") : nullptr) {
        Loaded embedded;
        try {
            embedded = readHmatch(text->text);
        } catch (const InputError& error) {
            refuseElement(*text, format("in the Hypermatch block, {}", error.what()));
        }
        if (stillMatches(loaded.model, embedded.model))
            loaded = {std::move(embedded.model), std::move(embedded.warnings),
                      "Read as a Petri net that holds a whole Hypermatch model."};
        else
            warnings.push_back({"The net was edited after Hypermatch wrote it, so its Hypermatch block (laws, "
                                "parameters, notes) was not used."});
    }
    if (loaded.model.classes.empty() && loaded.model.hyperedges.empty() && !block)
        refuseElement(net, "the net has no places and no transitions");
    loaded.warnings.insert(loaded.warnings.begin(), warnings.begin(), warnings.end());
    return loaded;
}

} // namespace hm
