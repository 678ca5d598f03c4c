#include "engine/presentation/appearance/lesson_steps.h"

namespace hm {

std::vector<Instruction> instructionsIn(std::string_view step) {
    if (step.starts_with(stepScheme)) step.remove_prefix(stepScheme.size());
    std::vector<Instruction> instructions;
    for (const std::string& part : split(step, ';')) {
        const std::string_view text = trimmed(part);
        const std::string_view verb = text.substr(0, text.find(' '));
        const std::string_view rest = text.substr(verb.size());
        const std::string_view subject = rest.substr(0, rest.rfind('='));
        if (!verb.empty())
            instructions.push_back({std::string(verb), std::string(trimmed(subject)),
                                    std::string(trimmed(rest.substr(std::min(rest.size(), subject.size() + 1))))});
    }
    return instructions;
}

std::vector<Instruction> openingInstructions(std::string_view notes) {
    constexpr std::string_view opening = "[start]: <do:";
    const auto start = notes.find(opening);
    if (start == std::string_view::npos) return {};
    notes.remove_prefix(start + opening.size());
    auto instructions = instructionsIn(notes.substr(0, notes.find('>')));
    std::erase_if(instructions, [](const Instruction& each) { return each.verb != "speed" && each.verb != "page"; });
    return instructions;
}

} // namespace hm
