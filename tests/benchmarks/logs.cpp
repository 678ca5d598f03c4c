#include "engine/base/random.h"
#include "engine/formats/logs/fit.h"
#include "engine/formats/logs/habits.h"
#include "engine/formats/logs/log_reader.h"
#include "tests/benchmarks/benchmarks.h"

#include <QTemporaryDir>

#include <fstream>

namespace hm::benchmarks {

/// Unsorted rows with dates, 200 classes and a column of batches.
void logs() {
    const QTemporaryDir folder;
    const std::string path = folder.filePath("log.csv").toStdString();
    double smaller = 0;
    for (const int rows : {1000000, 10000000, 10000001}) {
        Random random = randomStream(1, 0);
        std::ofstream file(path);
        file << "time,class,amount,order id\n";
        for (int k = 0; k < rows; ++k)
            file << format("2025-{:02}-{:02} {:02}:{:02}:{:02},part {},{},{}\n", 1 + below(random, 12),
                           1 + below(random, 28), below(random, 24), below(random, 60), below(random, 60),
                           below(random, 200), 1 + below(random, 9), k * 9 / 10);
        file.close();
        double each = 0;
        try {
            each = seconds([&] {
                       const ArrivalLog log = readLog(path, {}).log;
                       fitLog(log, log.names());
                       habitsOf(log, log.names());
                   }) /
                   rows;
        } catch (const InputError& error) {
            fmt::print("{} rows: {}\n", rows, error.what());
            continue;
        }
        if (smaller == 0) smaller = each;
        fmt::print("{} rows: {:.2f} µs a row, {:.2f} times the first; peak memory {:.0f} MB\n", rows, 1e6 * each,
                   each / smaller, peakMegabytes());
    }
}

} // namespace hm::benchmarks
