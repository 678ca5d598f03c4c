#include "engine/analysis/solutions.h"
#include "engine/analysis/verdict.h"
#include "engine/formats/formats.h"
#include "engine/formats/parsing/json.h"
#include "engine/formats/sketch.h"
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

std::string dotArc(const SketchedArc& arc, int e) {
    if (arc.way == SketchedArc::Way::Made)
        return format("  e{} -> c{} [label=\"{}\", style=dashed];\n", e + 1, arc.item + 1, arc.label);
    return format("  c{} -> e{} [label=\"{}\"{}];\n", arc.item + 1, e + 1, arc.label,
                  arc.way == SketchedArc::Way::Held ? ", dir=both" : "");
}

/// JSON's strings, lists and numbers are Python's too.
std::string pythonList(const Vector& values) {
    return Json::arrayOf(values, toDouble).dump();
}

/// The same model in whole numbers, as the package needs. A column's or a row's scale changes only the unit of its
/// matchings or its items.
struct WholeMatrix {
    Columns columns;
    Vector edgeScales;
    Vector classScales;
    bool rounded = false;

    explicit WholeMatrix(const Problem& problem) : columns(problem.columns), classScales(problem.classes(), 1) {
        edgeScales = makeWhole(columns);
        if (largestOf(columns) <= comfortable) return;
        // A weight far from the others is most likely of a class that is measured in another unit.
        Columns rows = transposed(problem.columns, problem.classes());
        const Vector rowScales = makeWhole(rows);
        if (largestOf(rows) < largestOf(columns) && largestOf(rows) <= exactInDoubles) {
            columns = transposed(rows, problem.edges());
            classScales = rowScales;
            edgeScales.assign(edgeScales.size(), 1);
        }
        for (int e = 0; e < problem.edges(); ++e)
            if (largestMagnitude(columns[e]) > exactInDoubles) round(e, problem.edgeNames[e]);
    }

private:
    static constexpr double comfortable = 1e6;
    static constexpr double exactInDoubles = 1e15;

    static Rational largestOf(const Columns& vectors) {
        Rational largest;
        for (const SparseVector& vector : vectors) largest = std::max(largest, largestMagnitude(vector));
        return largest;
    }

    /// Returns what each was multiplied by.
    static Vector makeWhole(Columns& vectors) {
        Vector scales;
        for (SparseVector& vector : vectors) {
            const bool whole = std::ranges::all_of(
                vector, [](const Entry& arc) { return arc.value.get_den() == 1 && abs(arc.value) < 1e9; });
            scales.push_back(whole ? Rational(1) : Rational(primitive(vector)[0].value / vector[0].value));
            vector = scaled(vector, scales.back());
        }
        return scales;
    }

    /// Each weight keeps at least four digits.
    void round(int e, const std::string& name) {
        Rational factor = comfortable / largestMagnitude(columns[e]);
        for (const Entry& arc : columns[e]) factor = std::max<Rational>(factor, 1000 / abs(arc.value));
        if (largestMagnitude(columns[e]) * factor > exactInDoubles)
            throw InputError(
                format("the weights of {} are too far apart for the whole numbers that stochastic_matching takes",
                       inQuotes(name)));
        for (Entry& arc : columns[e]) arc.value = floorOf(arc.value * factor + Rational(1, 2));
        edgeScales[e] *= factor;
        rounded = true;
    }
};

Vector timesEach(Vector values, const Vector& scales) {
    for (int k = 0; k < count(values); ++k) values[k] *= scales[k];
    return values;
}

/// Why the package could answer otherwise, if it does.
std::string whyThePeerDiffers(const Problem& problem, const Verdict& verdict) {
    constexpr const char* rounding = "stochastic_matching works in floating point, and takes a matching rate under its "
                                     "tolerance for 0. These rates are too small, or too near the boundary, for that.";
    if (!problem.processes.empty()) return "stochastic_matching knows nothing of durations, holds or outcomes.";
    if (!verdict.stabilisable()) return rounding;
    for (int v = 0; v < problem.classes(); ++v)
        if (!problem.fed(v))
            return format("stochastic_matching asks that a surplus of any class could be cleared, even of one that "
                          "never arrives, such as {}.",
                          problem.classNames[v]);
    for (int e = 0; e < problem.edges(); ++e)
        if (verdict.matchingRates[e] == 0)
            return format(
                "stochastic_matching asks that every hyperedge be used, but a stable policy can do without {}.",
                problem.edgeNames[e]);
    return rounding;
}

/// The package fails where its maximin program is unbounded.
std::string pythonMain(const Columns& columns, const Problem& problem) {
    const bool endless = maximise(maximinProgram(columns, Vector(problem.classes()))).status == LpStatus::Unbounded;
    const Verdict verdict = decide(problem);
    std::string text =
        endless
            ? R"(    # The hyperedges form a cycle that can run at any rate, so there is no maximin, and only the rank matters.
    stabilisable = model.kernel.status[1]
)"
            : "    stabilisable = model.stabilizable\n";
    text += format(R"(    print("stabilisable:", stabilisable)
    if {}stabilisable:
        print("Hypermatch's exact verdict differs: the model is {}.")
        print({})
)",
                   verdict.stabilisable() ? "not " : "", nameOf(verdict.stability),
                   Json(whyThePeerDiffers(problem, verdict)).dump());
    return endless ? text : text + R"(    for name, rate, scale in zip(hyperedges, model.maximin, scales):
        print(name, rate * scale)
)";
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
        const std::string duration = durationCaption(problem, e);
        text += format("  e{} [label=\"{}\", shape=box, height=0.3, style=filled, fillcolor=\"#e8e8e8\"{}];\n", e + 1,
                       dotText(problem.edgeNames[e] + (duration.empty() ? "" : "\n" + duration)),
                       dotPosition(model.hyperedges[e].position));
        for (const SketchedArc& arc : sketchedArcs(problem, e)) text += dotArc(arc, e);
    }
    return {text + "}\n", {"This is a drawing: it shows the weights and mean rates, and cannot be opened as a model."}};
}

Written writePeerScript(const Model& model) {
    const Problem problem = compile(model);
    if (problem.classes() == 0 || problem.edges() == 0)
        throw InputError("stochastic_matching needs at least one class and one hyperedge");
    const WholeMatrix whole(problem);
    const Columns& columns = whole.columns;
    const bool plain = std::ranges::all_of(problem.columns, [](const SparseVector& column) {
        return std::ranges::all_of(column, [](const Entry& arc) { return arc.value == 1; });
    });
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
scales = {}  # one matching here is so many of the model's
incidence = [
{}]

model = sm.Model(incidence=np.array(incidence), rates=np.array(rates, dtype=float), names=names)

if __name__ == "__main__":
    print(title)
{})",
                           Json(model.title).dump(), names(problem.classNames), names(problem.edgeNames),
                           pythonList(timesEach(problem.rates, whole.classScales)),
                           pythonList(timesEach(problem.rewards, whole.edgeScales)), pythonList(whole.edgeScales), rows,
                           pythonMain(columns, problem)),
                    {}};
    Model untitled = model;
    untitled.title.clear();
    written.dropped = droppedBeyondMatrix(untitled, problem);
    if (!isZero(problem.initial)) written.dropped.emplace_back("The initial buffer is lost.");
    if (columns != problem.columns)
        written.dropped.push_back(
            format("stochastic_matching takes whole weights, so some hyperedges or classes are in "
                   "another unit, with their rewards and rates to match{}.",
                   whole.rounded ? ", and long weights are rounded" : ""));
    if (!plain)
        written.dropped.emplace_back("The simulator of stochastic_matching ignores weights, and its verdict does not "
                                     "allow for intermediate classes.");
    return written;
}

} // namespace hm
