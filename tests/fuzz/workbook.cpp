#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    fuzz::readAndSave([&] { return readModel("a.xlsx", fuzz::textOf(data, size)); });
    return 0;
}
