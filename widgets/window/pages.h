#pragma once

#include "widgets/document/workspace.h"
#include "widgets/window/page_pane.h"

#include <QSettings>
#include <QSplitter>
#include <QTabWidget>

namespace hm {

class Inspector;
class PlotView;
class StudyPage;

/// Makes the window's pages, finds each by its name, and arranges them in one pane or two.
class Pages : public QObject {
    Q_OBJECT

public:
    /// `goTo` is called with a part that is chosen in a list.
    Pages(Workspace& workspace, const std::function<void(Id)>& goTo);

    /// Holds the panes.
    [[nodiscard]] QSplitter& area() const { return *area_; }
    [[nodiscard]] QTabWidget& sideTabs() const { return *side_; }
    [[nodiscard]] Inspector& inspector() const { return *inspector_; }
    [[nodiscard]] const std::vector<PageEntry>& all() const { return entries_; }
    [[nodiscard]] const PageEntry& entry(Page page) const;

    /// In the first pane, unless it is in view already. It unfolds the pane.
    void show(Page page);
    StudyPage& showStudies();
    /// In the first pane, going round.
    void showNext(int step);
    [[nodiscard]] Page current() const { return panes_[0]->current().page; }
    /// A folded pane leaves its room to the drawing.
    void setFolded(bool on) { fold(on ? Fold::ByChoice : Fold::Open); }
    [[nodiscard]] bool folded() const { return fold_ != Fold::Open; }
    [[nodiscard]] int foldedHeight() const { return panes_[0]->foldedHeight(); }
    /// For a model that has just been opened. The pane unfolds by itself once a run starts.
    void foldIfEmpty();
    void setSideBySide(bool on);
    [[nodiscard]] bool sideBySide() const { return !panes_[1]->isHidden(); }
    /// Of the pane with the focus, or else of the first that has one; or null.
    [[nodiscard]] PlotView* plotInView() const;

    void save(QSettings& settings) const;
    void restore(const QSettings& settings);

signals:
    void changed();
    void enlargingAsked();

private:
    enum class Fold : char { Open, UntilARun, ByChoice };

    void fold(Fold fold);
    /// Only for a model that has durations or resources.
    void offerTimeLine();
    void addSidePanels(Workspace& workspace, const std::function<void(Id)>& goTo);
    /// If the other pane has that page, the two change places.
    void showIn(int pane, Page page);

    const Workspace& workspace_;
    Fold fold_ = Fold::Open;
    QToolButton* foldButton_;
    std::vector<PageEntry> entries_;
    std::array<PagePane*, 2> panes_{};
    QSplitter* area_ = new QSplitter(Qt::Horizontal);
    Inspector* inspector_ = nullptr;
    QTabWidget* side_ = new QTabWidget;
};

} // namespace hm
