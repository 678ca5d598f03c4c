#include "app/commands/console.h"
#include "engine/answers/advice.h"
#include "engine/answers/answers.h"

namespace hm::commands {

void recommend(Console& console) {
    const Arguments& arguments = console.arguments;
    const std::vector<Format>& formats = dataFormats();
    const Format* target = arguments.out.empty() ? nullptr : &writerFor(formats, arguments.out);
    console.load();
    RunSettings present = console.policySettings("saved");
    present.seed = console.whole("--seed", arguments.seed, 0, std::numeric_limits<std::uint64_t>::max());
    std::ignore = present.policy.info().evaluate(present.options, console.problem.parameters); // a slip is refused now
    const Recommendation best = hm::recommend(
        console.problem, present, console.stop(),
        [&](const std::string& what, const Recommendation*) { console.progress(what); },
        toDouble(console.number("--effort", arguments.effort)));
    console.warn(best.diagnostics);
    Report report = recommendationReport(console.problem, best);
    Model& model = console.madeModel.emplace(console.model);
    model.run = best.adoptedIn(model.run, console.problem);
    best.setParametersIn(model);
    if (!arguments.review.empty()) model.run.review = arguments.review;
    if (target) {
        console.write(model, *target);
        report.push_back({format("Wrote {}. Run it with {}.", arguments.out, console.spelt("--policy saved")), {}});
    }
    console.answer(recommendationAnswer(console.problem, best), report);
}

} // namespace hm::commands
