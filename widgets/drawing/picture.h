#pragma once

#include <QImage>

#include <functional>
#include <string>

namespace hm {

/// Something that can draw itself on a white page. It needs a QApplication, but no display.
struct Picture {
    /// In points, which are also the units in which `draw` works.
    QSize size;
    std::string title;
    /// Kept in the file's metadata.
    std::string description;
    /// Opens its own painter on the device, and scales it by the second argument.
    std::function<void(QPaintDevice&, double)> draw;

    /// Text stays text.
    [[nodiscard]] std::string svg() const;
    [[nodiscard]] std::string pdf() const;
    /// `pixels` has the proportions of `size`.
    [[nodiscard]] QImage image(QSize pixels) const;
    [[nodiscard]] std::string png(QSize pixels) const;
};

} // namespace hm
