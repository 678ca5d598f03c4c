#include "engine/formats/examples.h"

#include "engine/formats/formats.h"

namespace hm {

Model Example::model() const {
    // The build makes this list from the files of the examples.
    static const std::map<std::string_view, std::string_view> texts{
#include "example_texts.inc"
    };
    return readHmatch(texts.at(name)).model;
}

const std::vector<Example>& examples() {
    static const std::vector<Example> all{
        {"triangle"},  {"bipartite"},    {"bipartite-paired"}, {"candy"},        {"tickets"},
        {"theorem"},   {"correlated"},   {"bicycles"},         {"recycling"},    {"irrational"},
        {"tablets"},   {"co-digestion"}, {"ride-pooling"},     {"rewards"},      {"diamond"},
        {"yields"},    {"kanban"},       {"factory"},          {"braess"},       {"waiting"},
        {"threshold"}, {"taxi-stand"},   {"quantum-switch"},   {"spare-driver"}, {"safety-stock"},
        {"rush-hour"}, {"busy-bench"},   {"crossing-routes"},  {"cross-match"}};
    return all;
}

const Example& exampleNamed(std::string_view name) {
    if (const Example* example = findByName(examples(), name)) return *example;
    const Strings names = namesOf(examples());
    throw InputError(format("no example is called {}.{} The examples are {}", inQuotes(name), suggestion(name, names),
                            listed(names, 30)));
}

} // namespace hm
