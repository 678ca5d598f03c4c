#include "app/commands/remedies.h"

#include "engine/base/text.h"

#include <map>

namespace hm::commands {

std::string withFlag(const Diagnostic& diagnostic, std::string (*respell)(std::string_view)) {
    const auto spelt = [&](std::string_view words) { return respell ? respell(words) : std::string(words); };
    static const std::map<Code, std::string> flags{{Code::Encoding, "--encoding"},
                                                   {Code::HiddenCells, "--skip-hidden"},
                                                   {Code::Shape, "--shape"},
                                                   {Code::ShapeUnknown, "--shape and --column, which --help describes"},
                                                   {Code::Column, "--column {}=…"},
                                                   {Code::Signs, "--flip-signs"},
                                                   {Code::LogAsModel, "with the command fit"},
                                                   {Code::BadRow, "--skip-bad-rows"},
                                                   {Code::DateOrder, "--dates dmy or --dates mdy"},
                                                   {Code::TimeColumn, "--time-column"},
                                                   {Code::DateAndTimeColumns, "--time-column DATE,TIME"},
                                                   {Code::ClassColumn, "--class-column"},
                                                   {Code::AmountColumn, "--amount-column"},
                                                   {Code::BatchColumn, "--batch-column"},
                                                   {Code::Times, "--times {}"},
                                                   {Code::TimeUnit, "--unit"},
                                                   {Code::NeedsHorizon, "--finite"},
                                                   {Code::NeedsLevel, "--passes"}};
    if (diagnostic.code == Code::OnePolicy)
        return diagnostic.message() + spelt(" Name more with --policies P,Q, or take --policies usual.");
    const auto flag = flags.find(diagnostic.code);
    return diagnostic.message(flag == flags.end() ? ""
                                                  : spelt(trimmed(replaced(flag->second, "{}", diagnostic.detail))));
}

} // namespace hm::commands
