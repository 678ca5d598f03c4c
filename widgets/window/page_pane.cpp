#include "widgets/window/page_pane.h"

#include "engine/base/text.h"

#include <QEvent>
#include <QListView>

namespace hm {

PagePane::PagePane(std::vector<PageEntry> pages, std::function<void(Page)> choose, QWidget* corner)
    : pages_(std::move(pages)) {
    activities_->layout()->setSpacing(3);
    for (const PageEntry& entry : pages_) {
        list_->addItem(entry.activity + ": " + entry.title);
        if (!lastPage_.emplace(entry.activity, entry.page).second) continue;
        activities_->layout()->addWidget(activityButtons_[entry.activity] =
                                             new ChoiceButton(entry.activity, [this, choose, name = entry.activity] {
                                                 choose(lastPage_.at(name));
                                             }));
    }
    list_->setMaxVisibleItems(list_->count());
    list_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    header_ = row({activities_, list_, nullptr, corner});
    header_->layout()->setContentsMargins(6, 1, 2, 2);
    header_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    tabs_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    // A hidden page must not hold the window wider or taller than the one in view needs.
    stack_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QWidget* all = column({header_, tabs_, {stack_, 1}});
    all->layout()->setSpacing(1);
    fillWith(this, all);
    setMinimumWidth(240);
    connect(tabs_, &QTabBar::currentChanged, this,
            [this, choose](int tab) { choose(pages_[tabs_->tabData(tab).toInt()].page); });
    connect(list_, &QComboBox::activated, this,
            [this, choose = std::move(choose)](int index) { choose(pages_[index].page); });
}

void PagePane::makeTabs() {
    std::vector<int> wanted;
    for (int k = 0; k < count(pages_); ++k)
        if (k == current_ || (pages_[k].activity == current().activity && pages_[k].offered)) wanted.push_back(k);
    std::vector<int> shown(tabs_->count());
    for (int tab = 0; tab < count(shown); ++tab) shown[tab] = tabs_->tabData(tab).toInt();
    const QSignalBlocker quiet(tabs_);
    if (wanted != shown) {
        while (tabs_->count() > 0) tabs_->removeTab(0);
        for (const int k : wanted) tabs_->setTabData(tabs_->addTab(pages_[k].title), k);
    }
    tabs_->setCurrentIndex(static_cast<int>(std::ranges::find(wanted, current_) - wanted.begin()));
}

void PagePane::setOffered(Page page, bool offered) {
    const auto entry = std::ranges::find(pages_, page, &PageEntry::page);
    entry->offered = offered;
    static_cast<QListView*>(list_->view())->setRowHidden(static_cast<int>(entry - pages_.begin()), !offered);
    if (!offered && lastPage_[entry->activity] == page)
        lastPage_[entry->activity] = std::ranges::find(pages_, entry->activity, &PageEntry::activity)->page;
    makeTabs();
    fitHeader();
}

void PagePane::showPage(Page page) {
    current_ = static_cast<int>(std::ranges::find(pages_, page, &PageEntry::page) - pages_.begin());
    const QString& activity = current().activity;
    lastPage_[activity] = page;
    makeTabs();
    for (const auto& [name, button] : activityButtons_) button->setChecked(name == activity && !folded_);
    list_->setCurrentIndex(current_);
    if (stack_->indexOf(current().widget) < 0) stack_->addWidget(current().widget);
    stack_->setCurrentWidget(current().widget);
}

void PagePane::setFolded(bool folded) {
    folded_ = folded;
    stack_->setVisible(!folded);
    activityButtons_.at(current().activity)->setChecked(!folded);
    fitHeader();
}

void PagePane::fitHeader() {
    // By the widest activity, so that the header keeps its form from one to the next.
    std::map<QString, int> widths;
    int widest = 0;
    for (const PageEntry& entry : pages_)
        if (entry.offered)
            widest = std::max(widest, widths[entry.activity] += fontMetrics().horizontalAdvance(entry.title) + 22);
    const bool roomy = width() >= std::max(activities_->sizeHint().width() + 100, widest);
    activities_->setVisible(roomy);
    tabs_->setVisible(roomy && !folded_);
    list_->setVisible(!roomy);
}

void PagePane::resizeEvent(QResizeEvent*) {
    fitHeader();
}

void PagePane::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange) fitHeader();
}

} // namespace hm
