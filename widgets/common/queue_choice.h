#pragma once

#include "engine/model/problem.h"

class QComboBox;

// Lists of the classes that have queues, which are all but the resources.
namespace hm {

/// As `setPair`.
void offerQueues(QComboBox* first, QComboBox* second, const Problem& problem);
/// The index of the class that is chosen in such a list, or −1.
int chosenQueue(const QComboBox* box, const Problem& problem);

} // namespace hm
