#include "engine/formats/tables/table.h"
#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    const std::string shape = size % 3 == 0 ? tableShapes()[size / 3 % tableShapes().size()].name : "";
    const auto model = fuzz::readAndSave([&] { return readTable(fuzz::textOf(data, size), {.shape = shape}); });
    if (!model) return 0;
    try {
        ensure(compile(readTable(writeRules(*model).bytes, {.shape = "rules"}).model).edges() ==
                   count(model->hyperedges),
               "rules come back");
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): two names may differ only by a line end, which a rule
                                  // cannot hold
    }
    return 0;
}
