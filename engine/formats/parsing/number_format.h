#pragma once

#include <string>
#include <string_view>

namespace hm {

/// What a workbook's number format, such as "dd/mm/yy" or "00000", says that a cell's number means.
class NumberFormat {
public:
    /// "General".
    NumberFormat() = default;
    explicit NumberFormat(std::string_view code);
    /// One of those that a workbook names only by their number.
    static NumberFormat builtIn(int id);

    struct Shown {
        std::string text;
        /// If not, it is a date, a time, or a code such as P-0012.
        bool isNumber = false;
    };
    /// Days count from 1900 or, in some workbooks made on a Mac, from 1904.
    [[nodiscard]] Shown show(double value, bool from1904) const;

private:
    enum class Means : char { Number, Code, Date, TimeOfDay, ElapsedTime };

    [[nodiscard]] Shown showCode(std::string digits) const;

    Means means_ = Means::Number;
    /// For a code: its text, with a zero byte in place of each digit.
    std::string pattern_;
};

} // namespace hm
