#include "widgets/inspector/problem_list.h"

#include "widgets/common/text.h"

namespace hm {
namespace {

void warnOfMissingLetters(const Model& model, std::vector<Warning>& warnings) {
    const QFontMetrics font(Diagram::font());
    Strings names;
    Id first = 0;
    const auto check = [&](const auto& part) {
        if (std::ranges::all_of(qs(part.name).toUcs4(), [&](uint letter) {
                return letter < 128 || !QChar::isPrint(letter) || font.inFontUcs4(letter);
            }))
            return;
        if (names.empty()) first = part.id;
        names.push_back(inQuotes(part.name));
    };
    std::ranges::for_each(model.classes, check);
    std::ranges::for_each(model.hyperedges, check);
    if (!names.empty())
        warnings.push_back(
            {.text =
                 format("No font on this computer has all the letters of {}, so the window and exported pictures show "
                        "boxes. The names are kept whole. Install a font that has them, such as Noto.",
                        listed(names, 3)),
             .subject = first});
}

} // namespace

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
    warnOfMissingLetters(workspace.document.model(), problems);
    return problems;
}

} // namespace hm
