#include "widgets/window/page_pane.h"

#include "engine/base/text.h"

#include <QEvent>
#include <QToolButton>

namespace hm {

PagePane::PagePane(std::vector<PageEntry> pages, std::function<void(Page)> choose, QWidget* corner)
    : pages_(std::move(pages)) {
    activities_->layout()->setSpacing(0);
    for (const PageEntry& entry : pages_) {
        list_->addItem(entry.activity + ": " + entry.title);
        if (!lastPage_.emplace(entry.activity, entry.page).second) continue;
        auto* activity = new QToolButton;
        activity->setText(entry.activity);
        activity->setCheckable(true);
        activity->setAutoExclusive(true);
        activity->setAutoRaise(true);
        activity->setFocusPolicy(Qt::TabFocus);
        QFont bold;
        bold.setBold(true);
        activity->setFont(bold);
        connect(activity, &QToolButton::clicked, this,
                [this, choose, name = entry.activity] { choose(lastPage_.at(name)); });
        activities_->layout()->addWidget(activityButtons_[entry.activity] = activity);
    }
    tabs_->setDocumentMode(true);
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    list_->setMaxVisibleItems(list_->count());
    list_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QWidget* header = row({activities_, tabs_, list_, nullptr, corner});
    header->layout()->setContentsMargins(2, 0, 2, 0);
    header->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    // A hidden page must not hold the window wider or taller than the one in view needs.
    stack_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QWidget* all = column({header, {stack_, 1}});
    all->layout()->setSpacing(1);
    fillWith(this, all);
    setMinimumWidth(240);
    connect(tabs_, &QTabBar::currentChanged, this,
            [this, choose](int tab) { choose(pages_[tabs_->tabData(tab).toInt()].page); });
    connect(list_, &QComboBox::activated, this,
            [this, choose = std::move(choose)](int index) { choose(pages_[index].page); });
}

void PagePane::showPage(Page page) {
    const QString before = tabs_->count() > 0 ? current().activity : QString();
    current_ = static_cast<int>(std::ranges::find(pages_, page, &PageEntry::page) - pages_.begin());
    const QString& activity = current().activity;
    lastPage_[activity] = page;
    const QSignalBlocker quiet(tabs_);
    if (activity != before) {
        while (tabs_->count() > 0) tabs_->removeTab(0);
        for (int k = 0; k < count(pages_); ++k)
            if (pages_[k].activity == activity) tabs_->setTabData(tabs_->addTab(pages_[k].title), k);
    }
    tabs_->setCurrentIndex(current_ - tabs_->tabData(0).toInt());
    for (int tab = 0; tab < tabs_->count(); ++tab) // the style alone hardly shows it in the dark
        tabs_->setTabTextColor(tab, tab == tabs_->currentIndex() ? QColor(0x2F, 0x86, 0xDB) : QColor());
    activityButtons_.at(activity)->setChecked(true);
    list_->setCurrentIndex(current_);
    if (stack_->indexOf(current().widget) < 0) stack_->addWidget(current().widget);
    stack_->setCurrentWidget(current().widget);
}

void PagePane::fitHeader() {
    // By the widest activity, so that the header keeps its form from one to the next.
    std::map<QString, int> widths;
    int widest = 0;
    for (const PageEntry& entry : pages_)
        widest = std::max(widest, widths[entry.activity] += fontMetrics().horizontalAdvance(entry.title) + 26);
    const bool roomy = width() >= activities_->sizeHint().width() + widest + 80;
    activities_->setVisible(roomy);
    tabs_->setVisible(roomy);
    list_->setVisible(!roomy);
}

void PagePane::resizeEvent(QResizeEvent*) {
    fitHeader();
}

void PagePane::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange) fitHeader();
}

} // namespace hm
