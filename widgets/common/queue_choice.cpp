#include "widgets/common/queue_choice.h"

#include "widgets/common/layouts.h"

#include <QComboBox>

namespace hm {

void offerQueues(QComboBox* first, QComboBox* second, const Problem& problem) {
    Strings names;
    for (int v = 0; v < problem.classes(); ++v)
        if (!problem.isResource(v)) names.push_back(problem.classNames[v]);
    setPair(first, second, names);
}

int chosenQueue(const QComboBox* box, const Problem& problem) {
    int index = box->currentIndex();
    for (const int resource : problem.resources) index += resource <= index ? 1 : 0;
    return index;
}

} // namespace hm
