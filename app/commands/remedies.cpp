#include "app/commands/remedies.h"

#include "engine/base/text.h"

#include <map>

namespace hm::commands {

std::string asFlag(const Mention& mention) {
    const auto& [option, value, key] = mention;
    if (!key.empty()) return format("--{} {}={}", option, key, value);
    return value.empty() ? "--" + option : format("--{} {}", option, value);
}

std::string withFlag(const Diagnostic& diagnostic, Spelling spell) {
    if (diagnostic.code == Code::OnePolicy)
        return format("{} Name more with {}, or take {}.", diagnostic.message(), spell({"policies"}),
                      spell({"policies", "usual"}));
    std::map<Code, std::string> remedies{
        {Code::Encoding, spell({"encoding"})},
        {Code::HiddenCells, spell({"skip-hidden"})},
        {Code::Shape, spell({"shape"})},
        {Code::ShapeUnknown, format("{} and {}, which the manual describes", spell({"shape"}), spell({"column"}))},
        {Code::Column, spell({"column", "…", diagnostic.detail})},
        {Code::Signs, spell({"flip-signs"})},
        {Code::LogAsModel, "with the command fit"},
        {Code::BadRow, spell({"skip-bad-rows"})},
        {Code::DateOrder, format("{} or {}", spell({"dates", "dmy"}), spell({"dates", "mdy"}))},
        {Code::TimeColumn, spell({"time-column"})},
        {Code::DateAndTimeColumns, spell({"time-column", "DATE,TIME"})},
        {Code::ClassColumn, spell({"class-column"})},
        {Code::AmountColumn, spell({"amount-column"})},
        {Code::BatchColumn, spell({"batch-column"})},
        {Code::Times, spell({"times", diagnostic.detail})},
        {Code::TimeUnit, spell({"unit"})},
        {Code::NeedsHorizon, spell({"finite"})},
        {Code::NeedsLevel, spell({"passes"})}};
    return diagnostic.message(remedies[diagnostic.code]);
}

} // namespace hm::commands
