#pragma once

#include "widgets/document/workspace.h"

#include <QSplitter>
#include <QTabWidget>

namespace hm {

class PlotView;

enum class Page : char {
    Queues,
    Race,
    Distribution,
    Rates,
    Path,
    Measures,
    Compare,
    Sweep,
    Analysis,
    Region,
    Matrix,
    Inspect,
    Arrivals,
    Model,
    Problems
};

/// Makes the window's pages, and finds each by its name.
class Pages {
public:
    struct Entry {
        QString title;
        QWidget* widget;
        QTabWidget* tabs;
    };

    /// `goTo` is called with the cause of a problem that is chosen.
    Pages(Workspace& workspace, std::function<void(Id)> goTo);

    /// The plots, the experiments, the analysis and the matrix.
    [[nodiscard]] QTabWidget& lowerTabs() const { return *lower_; }
    [[nodiscard]] QTabWidget& sideTabs() const { return *side_; }
    [[nodiscard]] QSplitter& inspectorSplitter() const { return *inspector_; }
    [[nodiscard]] const std::map<Page, Entry>& all() const { return entries_; }

    void show(Page page);
    /// Of the lower tabs, going round.
    void showNext(int step);
    /// Null if the page in view has none.
    [[nodiscard]] PlotView* plotInView() const;

private:
    void add(QTabWidget* tabs, Page page, const QString& title, QWidget* widget);

    QTabWidget* lower_ = new QTabWidget;
    QTabWidget* side_ = new QTabWidget;
    QSplitter* inspector_ = new QSplitter(Qt::Vertical);
    std::map<Page, Entry> entries_;
};

} // namespace hm
