#include "app/commands/outputs.h"

#include "engine/base/system/atomic_file.h"
#include "engine/base/system/files.h"
#include "engine/formats/parsing/sheet.h"

namespace hm::commands {
namespace {

bool isModelFile(const std::string& path) {
    return extensionOf(path) == "hmatch";
}

std::vector<NamedFile> inputsOf(const Console& console) {
    const Arguments& arguments = console.arguments;
    std::vector<NamedFile> inputs{
        {"model", arguments.model}, {"log", arguments.log}, {"other model", arguments.against}};
    for (const std::string& table : arguments.tables) inputs.push_back({"table", table});
    std::erase_if(inputs, [&](const NamedFile& input) {
        return console.givenModels.contains(input.path) || console.givenTables.contains(input.path);
    });
    inputs.insert(inputs.end(), console.origins.begin(), console.origins.end());
    std::erase_if(inputs, [](const NamedFile& input) { return !isOrdinaryFile(input.path); });
    return inputs;
}

std::vector<NamedFile> outputsOf(const Console& console) {
    const Arguments& arguments = console.arguments;
    std::vector<NamedFile> outputs{
        {arguments.command == "convert" ? "the output" : console.spelt("out"), arguments.out},
        {console.spelt("plot"), arguments.plot},
        {console.spelt("trace"), arguments.trace}};
    std::erase_if(outputs, [](const NamedFile& output) { return output.path.empty() || isStream(output.path); });
    return outputs;
}

} // namespace

void checkOutputs(const Console& console) {
    const std::vector<NamedFile> inputs = inputsOf(console);
    const std::vector<NamedFile> outputs = outputsOf(console);
    for (const NamedFile& output : outputs) {
        const bool takesTheModel =
            isAmong(console.arguments.command, "convert fit recommend") && output.path == console.arguments.out;
        const bool updates = takesTheModel && isModelFile(output.path);
        for (const NamedFile& input : inputs)
            if (areOneFile(output.path, input.path) && !(updates && input.role == "model" && isModelFile(input.path)))
                throw InputError(format("{} would replace the {} {}, which is being read. Give it another name",
                                        output.role, input.role, input.path));
        for (const NamedFile& earlier : std::span(outputs.data(), &output))
            if (areOneFile(output.path, earlier.path))
                throw InputError(format("{} would replace {}, which {} writes. Give it another name", output.role,
                                        earlier.path, earlier.role));
        if (isModelFile(output.path) && !takesTheModel)
            throw InputError(format("{} writes no model, so its name cannot end in .hmatch", output.role));
    }
    for (const NamedFile& output : outputs) const AtomicFile neverCommitted(output.path);
}

} // namespace hm::commands
