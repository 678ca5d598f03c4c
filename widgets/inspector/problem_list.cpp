#include "widgets/inspector/problem_list.h"

#include "widgets/common/text.h"

namespace hm {

ProblemList::ProblemList(Workspace& workspace, std::function<void(Id)> goTo) : workspace_(workspace) {
    setAccessibleName(tr("Problems"));
    setWordWrap(true);
    setSpacing(3);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    workspace.changes().watch(Change::Analysis, this, &ProblemList::refresh);
    const auto choose = [goTo = std::move(goTo)](const QListWidgetItem* item) {
        goTo(item->data(Qt::UserRole).toInt());
    };
    connect(this, &QListWidget::itemClicked, this, choose);
    connect(this, &QListWidget::itemActivated, this, choose);
}

void ProblemList::refresh() {
    const std::vector<Warning> problems = problemsOf(workspace_);
    if (std::exchange(shown_, problems) == problems) return;
    clear();
    for (const Warning& problem : problems)
        (new QListWidgetItem(qs(problem.text), this))->setData(Qt::UserRole, problem.subject);
    if (problems.empty()) (new QListWidgetItem(tr("No problems."), this))->setFlags(Qt::NoItemFlags);
}

std::vector<Warning> problemsOf(const Workspace& workspace) {
    const Analysis* analysis = workspace.analyser.latest();
    std::vector<Warning> problems = analysis ? analysis->warnings : workspace.document.problem().warnings;
    std::ranges::copy(workspace.document.readingWarnings(), std::back_inserter(problems));
    return problems;
}

} // namespace hm
