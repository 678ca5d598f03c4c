#pragma once

#include "widgets/common/choices.h"
#include "widgets/common/layouts.h"

#include <QComboBox>
#include <QStackedWidget>
#include <map>

namespace hm {

enum class Page : char {
    Classes,
    Matrix,
    Joint,
    Conditions,
    Analysis,
    Region,
    Queues,
    TimeLine,
    Race,
    Distribution,
    Rates,
    Path,
    Measures,
    Study,
    Optimum,
    Inspect,
    Arrivals,
    Model,
    Problems
};

struct PageEntry {
    Page page;
    /// What the user is doing there; empty for a side panel.
    QString activity;
    QString title;
    QWidget* widget;
    /// False while it does not apply to the model.
    bool offered = true;
};

/// Shows one page. Above it are a row of the activities, and a row of the pages of the one in hand. Where those do not
/// fit, it has one list instead.
class PagePane final : public QWidget {
public:
    /// A choice of the user's only calls `choose`, since the page may be in another pane.
    PagePane(std::vector<PageEntry> pages, std::function<void(Page)> choose, QWidget* corner);

    /// Takes the page's widget from wherever it is.
    void showPage(Page page);
    void setOffered(Page page, bool offered);
    [[nodiscard]] const PageEntry& current() const { return pages_[current_]; }
    /// Leaves only the row of activities.
    void setFolded(bool folded);
    [[nodiscard]] int foldedHeight() const { return header_->sizeHint().height(); }

protected:
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void fitHeader();
    /// Those of the activity in hand.
    void makeTabs();

    std::vector<PageEntry> pages_;
    int current_ = 0;
    bool folded_ = false;
    /// The page that each activity was last at.
    std::map<QString, Page> lastPage_;
    std::map<QString, QAbstractButton*> activityButtons_;
    QWidget* activities_ = row({});
    QWidget* header_ = nullptr;
    QTabBar* tabs_ = new UnderlinedTabs;
    QComboBox* list_ = comboBox(tr("Page"));
    QStackedWidget* stack_ = new QStackedWidget;
};

} // namespace hm
