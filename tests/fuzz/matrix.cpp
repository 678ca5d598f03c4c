#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    const auto model =
        fuzz::readAndSave([&] { return readMatrix(fuzz::textOf(data, size), {.transpose = size % 4 == 0}); });
    if (!model) return 0;
    const Problem before = compile(*model);
    const Problem after = compile(readMatrix(writeMatrix(*model, ',').bytes).model);
    ensure(after.classNames == before.classNames && after.edgeNames == before.edgeNames &&
               after.columns == before.columns && after.rates == before.rates,
           "a matrix comes back");
    return 0;
}
