#include "app/python/native/values.h"

#include "app/python/native/threads.h"
#include "engine/formats/sketch.h"
#include "engine/model/colours.h"
#include "engine/model/problem.h"
#include "engine/presentation/answers/figure_table.h"
#include "engine/presentation/appearance/layout.h"

#include <nanobind/ndarray.h>

namespace hm::python {
namespace {

class JsonConverter {
public:
    [[nodiscard]] nb::object convert(const Json& json) const {
        switch (json.kind) {
        case Json::Kind::Null:
            return nb::none();
        case Json::Kind::Boolean:
            return nb::bool_(json.text == "true");
        case Json::Kind::Number:
            return loads_(json.text); // which may be any JSON that was written beforehand
        case Json::Kind::String:
            if (json.hint != Json::Hint::Amount) return text(json.text);
            return json.text == "inf" ? nb::float_(std::numeric_limits<double>::infinity()) : fraction_(json.text);
        case Json::Kind::Array: {
            nb::list list;
            for (const Json& element : json.children) list.append(convert(element));
            return list;
        }
        default:
            break;
        }
        nb::object record = records_.attr(json.hint == Json::Hint::Sparse ? "SparseRecord" : "Record")();
        for (const Json& member : json.children) record[text(member.key)] = convert(member);
        return record;
    }

private:
    /// A path in a message need not be UTF-8.
    static nb::object text(const std::string& bytes) {
        return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
    }

    nb::object records_ = nb::module_::import_("hypermatch._records");
    nb::object fraction_ = nb::module_::import_("fractions").attr("Fraction");
    nb::object loads_ = nb::module_::import_("json").attr("loads");
};

const char* styleName(Series::Style style) {
    static constexpr std::array names{"line",  "steps",       "dashed", "bars",  "points",  "doubtful", "path",
                                      "area",  "border",      "handle", "layer", "row",     "range",    "marks",
                                      "cells", "empty cells", "trail",  "tiles", "crosses", "boundary"};
    static_assert(names.size() == static_cast<std::size_t>(Series::Style::Boundary) + 1);
    return names[static_cast<std::size_t>(style)];
}

template <class Number>
nb::ndarray<nb::numpy, Number> arrayOwning(std::vector<Number> numbers) {
    auto* kept = new std::vector<Number>(std::move(numbers));
    const nb::capsule owner(kept, [](void* held) noexcept { delete static_cast<std::vector<Number>*>(held); });
    return {kept->data(), {kept->size()}, owner};
}

} // namespace

nb::tuple toPython(TracedRun run) {
    return nb::make_tuple(run.point, run.policy, arrayOwning(std::move(run.steps)), arrayOwning(std::move(run.times)),
                          arrayOwning(std::move(run.queues)));
}

nb::object toPython(const Json& json) {
    return JsonConverter().convert(json);
}

nb::dict toPython(const Figure& figure) {
    using namespace nb::literals;
    const nb::object dict = nb::module_::import_("builtins").attr("dict");
    nb::list series;
    for (const Series& each : figure.series)
        series.append(dict("name"_a = each.entry(), "colour"_a = each.colour, "style"_a = styleName(each.style),
                           "x"_a = each.x, "y"_a = each.y, "z"_a = each.z, "margins"_a = each.margins,
                           "lows"_a = each.lows, "highs"_a = each.highs, "panel"_a = each.panel));
    nb::list shades;
    for (const Shade& shade : figure.shades) shades.append(nb::make_tuple(shade.from, shade.to, shade.strength));
    nb::list markers;
    for (const Marker& marker : figure.markers) markers.append(nb::make_tuple(marker.x, marker.label));
    return nb::cast<nb::dict>(
        dict("title"_a = figure.title, "x_label"_a = figure.xLabel, "y_label"_a = figure.yLabel,
             "z_label"_a = figure.zLabel, "caption"_a = figure.caption, "series"_a = series, "markers"_a = markers,
             "shades"_a = shades, "categories"_a = figure.categories, "panels"_a = figure.panels,
             "log_x"_a = figure.logX, "log_y"_a = figure.logY, "log_z"_a = figure.logZ,
             "corner"_a = figure.corner ? std::optional(std::pair(figure.corner->x, figure.corner->y)) : std::nullopt,
             "legend"_a = legendPlaces()[static_cast<int>(figure.legend)], "csv"_a = figureTable(figure)));
}

nb::dict layoutOf(Model model) {
    const Busy busy;
    {
        const GilReleased released;
        completeLayout(model);
    }
    const Problem problem = compile(model);
    nb::list classes;
    for (int v = 0; v < problem.classes(); ++v) {
        const Point at = model.classes[v].position.value_or(Point());
        classes.append(nb::make_tuple(problem.classNames[v], at.x, at.y, classColour(model, v),
                                      problem.fed(v) ? "rate " + problem.text(problem.rates[v]) : ""));
    }
    nb::list hubs;
    nb::list arcs;
    for (int e = 0; e < problem.edges(); ++e) {
        const Hyperedge& edge = model.hyperedges[e];
        const Point at = edge.position.value_or(Point());
        hubs.append(nb::make_tuple(edge.name, at.x, at.y, durationCaption(problem, e),
                                   edge.when ? "when " + edge.when->text : ""));
        for (const auto& [v, way, label] : sketchedArcs(problem, e))
            arcs.append(nb::make_tuple(v, e, way == SketchedArc::Way::Made, way == SketchedArc::Way::Held, label));
    }
    nb::dict layout;
    layout["classes"] = classes;
    layout["hubs"] = hubs;
    layout["arcs"] = arcs;
    return layout;
}

} // namespace hm::python
