#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    if (const auto model = fuzz::readAndSave([&] { return readHmatch(fuzz::textOf(data, size)); }))
        ensure(writeHmatch(readPnml(writePnml(*model).bytes).model) == writeHmatch(*model),
               "a model comes back from PNML");
    return 0;
}
