#pragma once

#include "engine/figures/figure.h"
#include "widgets/document/workspace.h"
#include "widgets/plots/plot_page.h"

namespace hm {

/// The chosen policy beside the optimal one, with no simulation: what each does, and what each holds.
class OptimumPage final : public PlotPage {
public:
    explicit OptimumPage(Workspace& workspace);

    /// Shows the map over the queues of these classes.
    void map(const std::string& across, const std::string& up);

private:
    enum Look : char { Map, Distributions, Tables };

    void refresh() override;
    void startMap();
    [[nodiscard]] QString summary() const;

    Workspace& workspace_;
    QComboBox* look_ = comboBox(tr("What to show"), {tr("Policy map"), tr("Distributions"), tr("Tables")});
    QComboBox* first_ = comboBox(tr("Queue across the map"));
    QComboBox* second_ = comboBox(tr("Queue up the map"));
    QWidget* axes_ = row({new QLabel(tr("across")), first_, new QLabel(tr("up")), second_});
    QLabel* summary_ = plainLabel();
    QPushButton* solve_ = nullptr;
    QStackedWidget* results_ = new QStackedWidget;
    QTextBrowser* tables_ = resultView(tr("Long-run answers"));
    /// What the map is of, or is being made of.
    std::tuple<std::shared_ptr<const Problem>, RunChoice, int, int, bool> mapped_;
    Figure map_;
    QString whyNoMap_;
    bool mapCutShort_ = false;
    Job job_;
};

} // namespace hm
