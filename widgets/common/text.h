#pragma once

#include <QString>

#include <string>

class QLabel;
class QTextBrowser;
class QWidget;

// Users' text must stay text, and Qt guesses that anything like <b> is markup. These settle it.
namespace hm {

inline QString qs(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// An engine message, with a capital and a full stop.
QString sentence(const QString& message);
QString plainToolTip(const QString& text);
/// For menus and buttons, where & marks a shortcut.
QString menuText(const QString& text);
/// Wraps, and never widens its layout.
QLabel* plainLabel(const QString& text = {}, QWidget* parent = nullptr);
/// For results and notes. It loads no image and follows no link.
QTextBrowser* resultView(const QString& accessibleName);
/// The same, but it shows the pictures that are built into the manual.
QTextBrowser* manualView(const QString& accessibleName);
/// Keeps the reader's place.
void showHtml(QTextBrowser* view, const std::string& html);
void showMarkdown(QTextBrowser* view, const QString& markdown);

void showWarning(QWidget* parent, const QString& title, const QString& text);
/// The index of the answer; the last if the box is dismissed.
int ask(QWidget* parent, const QString& title, const QString& question, const QStringList& answers);

} // namespace hm
