#pragma once

#include "engine/presentation/figures/figure.h"
#include "widgets/document/workspace.h"
#include "widgets/plots/plot_page.h"
#include "widgets/runs/prices_view.h"

#include <QStackedWidget>

namespace hm {

/// The chosen policy beside the optimal one, with no simulation: what each does, and what each holds.
class OptimumPage final : public PlotPage {
public:
    explicit OptimumPage(Workspace& workspace);

    /// Shows the map over the queues of these classes.
    void map(const std::string& across, const std::string& up);
    void showPrices();
    [[nodiscard]] PlotView* plot() const override;

private:
    enum Look : char { Map, Distributions, Tables, Prices };

    void refresh() override;
    void startMap();
    [[nodiscard]] QString summary() const;

    Workspace& workspace_;
    QComboBox* look_ =
        comboBox(tr("What to show"), {tr("Policy map"), tr("Distributions"), tr("Tables"), tr("Prices and rules")});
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
    PricesView* prices_ = nullptr;
    /// For the page's own plot, and for that of the prices.
    std::array<QWidget*, 2> exports_{};
    Job job_;
};

} // namespace hm
