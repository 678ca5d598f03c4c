#include "engine/model/edits.h"
#include "tests/fuzz/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace hm;
    const Scope scope{{"load", {2}}};
    const std::string_view text = fuzz::textOf(data, size);
    Value value;
    Value negative;
    try {
        value = evaluate(text, scope);
        negative = evaluate(negated(Number::typed(text)).text, scope); // may pass the nesting limit
    } catch (const InputError&) {
        return 0;
    }
    ensure(!value.exact || negative.number == -value.number, "negation is exact");
    ensure(evaluate(Number::of(value.number).text).number == value.number, "a value can be written out");
    ensure(evaluate(substituteName(text, "load", "other"), {{"other", {2}}}).number == value.number,
           "renaming keeps the value");
    return 0;
}
