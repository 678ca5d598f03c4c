#pragma once

#include "widgets/document/document.h"

namespace hm {

/// Asks for a log and shows what it holds. The user may make it the model's arrivals, and replay it.
void askForLog(QWidget* parent, Document& document);

/// With null, runs draw from the model's sources again.
void setReplay(Document& document, std::shared_ptr<const ArrivalLog> log);

} // namespace hm
