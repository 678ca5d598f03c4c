#include "widgets/common/text.h"
#include "widgets/inspector/panels.h"

#include <QListWidget>

namespace hm {

std::vector<Warning> problemsOf(const Workspace& workspace) {
    const Analysis* analysis = workspace.analyser.latest();
    std::vector<Warning> problems = analysis ? analysis->warnings : workspace.document.problem().warnings;
    std::ranges::copy(workspace.document.readingWarnings(), std::back_inserter(problems));
    return problems;
}

QWidget* makeProblemList(Workspace& workspace, std::function<void(Id)> goTo) {
    auto* list = new QListWidget;
    list->setAccessibleName(QObject::tr("Problems"));
    list->setWordWrap(true);
    list->setSpacing(3);
    list->setFrameShape(QFrame::NoFrame);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    const auto refresh = [list, &workspace, shown = std::optional<std::vector<Warning>>()]() mutable {
        const std::vector<Warning> problems = problemsOf(workspace);
        if (std::exchange(shown, problems) == problems) return;
        list->clear();
        for (const Warning& problem : problems)
            (new QListWidgetItem(qs(problem.text), list))->setData(Qt::UserRole, problem.subject);
        if (problems.empty()) (new QListWidgetItem(QObject::tr("No problems."), list))->setFlags(Qt::NoItemFlags);
    };
    workspace.changes().watch(Change::Analysis, list, refresh);
    const auto choose = [goTo = std::move(goTo)](const QListWidgetItem* item) {
        goTo(item->data(Qt::UserRole).toInt());
    };
    QObject::connect(list, &QListWidget::itemClicked, list, choose);
    QObject::connect(list, &QListWidget::itemActivated, list, choose);
    return list;
}

} // namespace hm
