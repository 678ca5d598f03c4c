#include "engine/formats/formats.h"
#include "engine/model/edits.h"
#include "engine/policies/formula_program.h"
#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    static const Model triangle = loadModel("example:triangle").model;
    static const Network network(compile(triangle), std::vector<bool>(3, true), std::nullopt, {});
    Model model = triangle;
    addParameter(model, {.name = "c", .value = {"2"}});
    model.hyperedges[0].when = Number{std::string(fuzz::textOf(data, size)), true};
    const auto formula = [&] { return compile(model).formulas.at(0).when.value_or(Formula()).whole; };
    Formula::Term before;
    try {
        before = formula();
    } catch (const InputError&) {
        return 0;
    }
    renamePart(model, model.classes[0].id, "not ]] a");
    renamePart(model, model.parameters.back().id, "b");
    ensure(formula() == before, "renaming keeps the meaning");

    FormulaProgram program;
    const int number = program.add(before, network);
    std::vector<double> levels{9, 7, 2};
    const auto range = program.range(number, {{levels.data()}, network.edges[0].arcs, 5});
    for (int made = 0; made <= 5; ++made) {
        const char* fault = nullptr;
        const bool holds = program.value(number, {levels.data()}, fault) != 0;
        ensure(fault || (holds ? !neverHolds(range) : !alwaysHolds(range)), "a range holds every answer on its path");
        for (const auto& [v, weight] : network.edges[0].arcs) levels[v] -= weight;
    }
    return 0;
}
