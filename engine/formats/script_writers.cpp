#include "engine/formats/formats.h"
#include "engine/formats/json.h"
#include "engine/model/colours.h"
#include "engine/model/edits.h"

// The formats that are programs for other tools: DOT and Python.
namespace hm {
namespace {

/// Graphviz reads both backslash escapes and HTML entities in a label.
std::string dotText(std::string_view text) {
    std::string safe(text);
    for (const auto& [from, to] : {std::pair{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}, {"\n", "\\n"}})
        safe = replaced(safe, from, to);
    std::erase_if(safe, [](char c) { return c >= 0 && c < ' '; });
    return safe;
}

std::string dotPosition(const std::optional<Point>& position) {
    return position ? format(", pos=\"{},{}\"", shortest(position->x), shortest(-position->y)) : "";
}

/// JSON's strings, lists and numbers are Python's too.
std::string pythonList(const Vector& values) {
    return Json::arrayOf(values, toDouble).dump();
}

} // namespace

Written writeDot(const Model& model) {
    const Problem problem = compile(model);
    std::string text = format(
        "digraph \"{}\" {{\n  rankdir=LR;\n  node [fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\"];\n",
        dotText(model.title));
    for (int v = 0; v < problem.classes(); ++v)
        text += format("  c{} [label=\"{}{}\", shape=ellipse, penwidth=2, color=\"{}\"{}];\n", v + 1,
                       dotText(problem.classNames[v]), problem.fed(v) ? "\\nrate " + readable(problem.rates[v]) : "",
                       classColour(model, v), dotPosition(model.classes[v].position));
    for (int e = 0; e < problem.edges(); ++e) {
        text += format("  e{} [label=\"{}\", shape=box, height=0.3, style=filled, fillcolor=\"#e8e8e8\"{}];\n", e + 1,
                       dotText(problem.edgeNames[e]), dotPosition(model.hyperedges[e].position));
        for (const auto& [v, weight] : problem.columns[e]) {
            const std::string label = abs(weight) == 1 ? "" : readable(abs(weight));
            text += weight > 0 ? format("  c{} -> e{} [label=\"{}\"];\n", v + 1, e + 1, label)
                               : format("  e{} -> c{} [label=\"{}\", style=dashed];\n", e + 1, v + 1, label);
        }
    }
    return {text + "}\n", {"This is a drawing: it shows the weights and mean rates, and cannot be opened as a model."}};
}

Written writePeerScript(const Model& model) {
    const Problem problem = compile(model);
    if (problem.classes() == 0 || problem.edges() == 0)
        throw InputError("stochastic_matching needs at least one class and one hyperedge");
    // The package holds G in integers. Scaling a column changes the unit of its matching rate, and nothing else.
    Columns columns = problem.columns;
    bool rescaled = false;
    bool plain = true;
    for (SparseVector& column : columns) {
        plain = plain && std::ranges::all_of(column, [](const Entry& arc) { return arc.value == 1; });
        if (std::ranges::all_of(column,
                                [](const Entry& arc) { return arc.value.get_den() == 1 && abs(arc.value) < 1e9; }))
            continue;
        rescaled = true;
        column = primitive(column);
        if (const Rational largest = largestMagnitude(column); largest > 1000000)
            for (Entry& arc : column) arc.value = floorOf(arc.value * 1000000 / largest + Rational(1, 2));
    }
    std::string rows;
    for (const SparseVector& row : transposed(columns, problem.classes()))
        rows += format("    {},\n", pythonList(toDense(row, problem.edges())));
    const auto names = [](const Strings& list) {
        return Json::arrayOf(list, [](const std::string& name) { return name; }).dump();
    };
    Written written{format(R"("""A model for the package stochastic_matching, written by Hypermatch."""

import numpy as np
import stochastic_matching as sm

title = {}
names = {}
hyperedges = {}
rates = {}
rewards = {}
incidence = [
{}]

model = sm.Model(incidence=np.array(incidence), rates=np.array(rates, dtype=float), names=names)

if __name__ == "__main__":
    print(title)
    print("stabilisable:", model.stabilizable)
    for name, rate in zip(hyperedges, model.maximin):
        print(name, rate)
)",
                           Json(model.title).dump(), names(problem.classNames), names(problem.edgeNames),
                           pythonList(problem.rates), pythonList(problem.rewards), rows),
                    {}};
    Model untitled = model;
    untitled.title.clear();
    written.losses = lossesBeyondMatrix(untitled, problem);
    if (!isZero(problem.initial)) written.losses.emplace_back("The initial buffer is lost.");
    if (rescaled)
        written.losses.emplace_back("stochastic_matching takes whole weights, so some hyperedges were rescaled (and "
                                    "irrational weights rounded): their matching rates are in another unit.");
    if (!plain)
        written.losses.emplace_back("The simulator of stochastic_matching ignores weights, and its verdict does not "
                                    "allow for intermediate classes.");
    return written;
}

} // namespace hm
