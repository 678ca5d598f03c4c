#include "widgets/drawing/overlay.h"

#include "widgets/common/text.h"

#include <QObject>

namespace hm {

QString amountText(double amount) {
    if (amount >= 1e4) return qs(amount >= 1e6 ? format("{:.3g}M", amount / 1e6) : format("{:.0f}k", amount / 1e3));
    return qs(amount >= 100 ? format("{:.0f}", amount) : format("{:.3g}", amount));
}

void Overlay::showQueues(const Problem& problem, const std::vector<double>& lengths,
                         const std::vector<double>& greatest) {
    double longest = 1;
    for (int v = 0; v < count(greatest); ++v)
        if (!problem.isResource(v)) longest = std::max(longest, greatest[v]);
    // Half full at a length that grows with the greatest queue so far, but more slowly, so that growth still shows.
    const double half = 2 * std::sqrt(longest);
    for (const double queue : lengths)
        queues.emplace_back(queue > 1e-7 ? std::max(0.08, queue / (queue + half)) : 0, amountText(queue));
    for (const int v : problem.resources) {
        const double units = toDouble(problem.initial[v]);
        const double busy = units - lengths[v];
        queues[v] = {busy > 1e-7 ? std::min(1.0, busy / units) : 0,
                     units == 1 && busy == 1 ? QObject::tr("busy") : QObject::tr("%1 busy").arg(amountText(busy))};
    }
}

} // namespace hm
