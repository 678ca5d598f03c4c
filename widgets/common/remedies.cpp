#include "widgets/common/remedies.h"

#include "widgets/common/text.h"

#include <map>

#include <QObject>

namespace hm {

QString withControl(const Diagnostic& diagnostic) {
    static const std::map<Code, std::string> controls{{Code::Encoding, "under Encoding"},
                                                      {Code::HiddenCells, "with the box on the left"},
                                                      {Code::Shape, "under Shape"},
                                                      {Code::ShapeUnknown, "under Shape"},
                                                      {Code::Signs, "with the box on the left"},
                                                      {Code::LogAsModel, "File ▸ Arrivals from a log"},
                                                      {Code::BadRow, "tick Leave out bad rows"},
                                                      {Code::DateOrder, "under Dates"},
                                                      {Code::TimeColumn, "under Time"},
                                                      {Code::DateAndTimeColumns, "under Time and Time of day"},
                                                      {Code::ClassColumn, "under Class"},
                                                      {Code::AmountColumn, "under Amount"},
                                                      {Code::BatchColumn, "under Batch"},
                                                      {Code::Times, "under Times are"},
                                                      {Code::Replaying, "Run ▸ Stop replaying the log"},
                                                      {Code::TimeUnit, "under Rates per"}};
    if (diagnostic.code == Code::Column)
        return qs(diagnostic.message("under " + labelOfRole(diagnostic.detail).toStdString()));
    const auto control = controls.find(diagnostic.code);
    return qs(diagnostic.message(control == controls.end() ? "" : control->second));
}

QString labelOfRole(const std::string& role) {
    if (role == "makes") return QObject::tr("Quantity made");
    return role == "id" ? QObject::tr("Row's own id") : sentence(qs(role)).chopped(1);
}

} // namespace hm
