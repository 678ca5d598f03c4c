#include "app/commands/console.h"
#include "engine/formats/parsing/sheet.h"
#include "engine/presentation/answers/advice.h"
#include "engine/presentation/answers/answers.h"

namespace hm::commands {

void recommend(Console& console) {
    const Arguments& arguments = console.arguments;
    const Format* target = arguments.out.empty() ? nullptr : &writerFor(dataFormats(), arguments.out);
    if (target && !isAmong(target->extensions[0], "hmatch pnml"))
        throw InputError(format("{}: that format cannot hold a policy. Write a .hmatch file", arguments.out));
    console.load();
    const RunChoice choice = console.runChoice();
    const RunSettings present = console.runSettings(choice);
    std::ignore = present.policy.info().evaluate(present.options, console.problem.parameters); // a slip is refused now
    console.expectPartialAnswer();
    const Recommendation best = hm::recommend(
        console.problem, present, console.stop(),
        [&](const std::string& what, const Recommendation*) { console.progress(what); },
        toDouble(console.number("effort", arguments.effort)));
    console.warn(best.diagnostics);
    Report report = recommendationReport(console.problem, best);
    Model& model = console.madeModel.emplace(console.model);
    model.run = best.adoptedIn(model.run, console.problem);
    std::tie(model.run.review, model.run.irregular) = std::pair(choice.review, choice.irregular);
    best.setParametersIn(model);
    std::exception_ptr failure; // a disk that has filled up must not cost the answer
    try {
        if (target) console.write(model, *target);
        if (target) report.push_back({format("Wrote {}, which now runs under this policy.", arguments.out), {}});
    } catch (const std::runtime_error&) {
        failure = std::current_exception();
    }
    console.answer(recommendationAnswer(console.problem, best), report);
    if (failure) std::rethrow_exception(failure);
}

} // namespace hm::commands
