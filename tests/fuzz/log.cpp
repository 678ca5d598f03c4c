#include "engine/formats/logs/fit.h"
#include "engine/formats/logs/habits.h"
#include "engine/formats/logs/log_reader.h"
#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    fuzz::readAndSave([&] {
        const ArrivalLog log =
            readLogText(fuzz::textOf(data, size), {.tiesAreBatches = size % 2 == 0, .skipBadRows = size % 3 == 0}).log;
        Loaded loaded;
        setArrivals(loaded.model, fitLog(log, log.names()));
        habitsReport(habitsOf(log, log.names()), log);
        compile(loaded.model);
        return loaded;
    });
    return 0;
}
