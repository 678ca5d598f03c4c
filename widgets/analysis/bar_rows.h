#pragma once

#include <QWidget>

namespace hm {

/// A small bar chart, with a name before each bar and its value after.
class BarRows final : public QWidget {
public:
    struct Row {
        QString name;
        /// Not negative.
        double length = 0;
        QString value;
        bool good = true;
    };

    explicit BarRows(const QString& name);

    void setRows(std::vector<Row> rows);
    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    /// In pixels. The longest takes all the room that there is.
    [[nodiscard]] QRect barOf(int row) const;
    [[nodiscard]] QSize sizeHint() const override { return {100, static_cast<int>(rows_.size()) * rowHeight()}; }

protected:
    void paintEvent(QPaintEvent*) override;

private:
    [[nodiscard]] int rowHeight() const { return fontMetrics().height() + 3; }
    [[nodiscard]] int widthOf(QString Row::* text) const;

    std::vector<Row> rows_;
};

} // namespace hm
