#pragma once

#include "engine/model/expression.h"

// Exact where it can be, and within the limit on digits. Each function may throw InputError.
namespace hm {

/// One that is inexact anyway is rounded to fit.
Value withinDigits(Value value);

/// Of a whole token such as 2.5e-3.
Value numberWritten(std::string_view text);

Value power(const Value& base, const Value& exponent);

Value valueOfPi();

} // namespace hm
