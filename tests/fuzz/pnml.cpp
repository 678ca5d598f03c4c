#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    hm::fuzz::readAndSave([&] { return hm::readPnml(hm::fuzz::textOf(data, size)); });
    return 0;
}
