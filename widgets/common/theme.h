#pragma once

#include <QColor>
#include <QIcon>

class QPalette;

namespace hm {

struct Theme {
    QColor paper;
    QColor ink;
    /// For captions and arcs.
    QColor soft;
    /// For grids and borders.
    QColor faint;
    QColor accent;
    QColor good;
    QColor warning;
    QColor bad;

    /// Exports use this one, whatever the window does.
    static Theme light();
    static Theme dark();
    static Theme of(const QPalette& palette);
};

QColor blend(const QColor& from, const QColor& to, double share);

void applyTheme(bool dark);

/// One of resources/icons, drawn afresh at every size in the colour of the text.
QIcon icon(const QString& name);

} // namespace hm
