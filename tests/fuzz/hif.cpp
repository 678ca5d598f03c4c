#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    const auto model = fuzz::readAndSave([&] { return readHif(fuzz::textOf(data, size)); });
    if (model)
        ensure(compile(readHif(writeHif(*model).bytes).model).columns == compile(*model).columns, "HIF comes back");
    return 0;
}
