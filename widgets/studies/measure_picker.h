#pragma once

#include "engine/model/problem.h"
#include "engine/results/measure_keys.h"
#include "widgets/common/layouts.h"

namespace hm {

/// Chooses a measure and, where it has one for each, a class or a hyperedge.
class MeasurePicker final : public QWidget {
public:
    /// `usual` is the text of the choice whose key is empty.
    MeasurePicker(const QString& name, const QString& usual, const std::function<void()>& onChange);

    /// Offers the measures that suit the problem, and shows this key.
    void offer(const Problem& problem, const std::string& key, const StudyPlan* plan);
    [[nodiscard]] std::string key() const;

private:
    QString usual_;
    QComboBox* measure_;
    QComboBox* part_;
};

/// With no plan, it goes by a study of the long run.
bool measuredBy(const StudyPlan* plan, const MeasureInfo& info);

} // namespace hm
