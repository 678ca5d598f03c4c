#include "widgets/common/text.h"

#include "engine/base/text.h"

#include <QLabel>
#include <QMessageBox>
#include <QPushButton>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace hm {
namespace {

class SealedBrowser final : public QTextBrowser {
public:
    bool showsTheManual = false;

    // Given anything but a valid image, the document would look on disk itself.
    QVariant loadResource(int, const QUrl& name) override {
        const QImage picture = showsTheManual ? QImage(":/docs/pictures/" + name.fileName()) : QImage();
        if (!picture.isNull()) {
            const int room = viewport()->width() - 48;
            return picture.width() > room ? picture.scaledToWidth(room, Qt::SmoothTransformation) : picture;
        }
        QImage blank(1, 1, QImage::Format_ARGB32);
        blank.fill(Qt::transparent);
        return blank;
    }
};

/// Returns false if the view already shows this source.
bool takeSource(QTextBrowser* view, const QString& source) {
    if (view->property("shown") == source) return false;
    view->setProperty("shown", source);
    return true;
}

} // namespace

QString sentence(const QString& message) {
    if (message.isEmpty()) return message;
    return qs(withFullStop((message.front().toUpper() + message.mid(1)).toStdString()));
}

QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString menuText(const QString& text) {
    return QString(text).replace('&', "&&").replace('\t', ' ');
}

QLabel* plainLabel(const QString& text, QWidget* parent) {
    auto* label = new QLabel(parent);
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setWordWrap(true);
    label->setMinimumWidth(40);
    return label;
}

QTextBrowser* resultView(const QString& accessibleName) {
    auto* view = new SealedBrowser;
    view->setOpenLinks(false);
    view->setFrameShape(QFrame::NoFrame);
    view->setAccessibleName(accessibleName);
    view->document()->setDocumentMargin(8);
    view->document()->setIndentWidth(20);
    view->document()->setDefaultStyleSheet(
        "h3 { font-size: medium; margin-top: 8px; margin-bottom: 2px } p { margin-top: 2px; margin-bottom: 4px } th { "
        "font-style: italic; font-weight: normal }");
    return view;
}

QTextBrowser* manualView(const QString& accessibleName) {
    QTextBrowser* view = resultView(accessibleName);
    static_cast<SealedBrowser*>(view)->showsTheManual = true;
    return view;
}

void showHtml(QTextBrowser* view, const std::string& html) {
    if (!takeSource(view, qs(html))) return;
    const int place = view->verticalScrollBar()->value();
    view->setHtml(qs(html));
    view->verticalScrollBar()->setValue(place);
}

void showMarkdown(QTextBrowser* view, const QString& markdown) {
    if (!takeSource(view, markdown)) return;
    view->document()->setMarkdown(markdown, QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) |
                                                QTextDocument::MarkdownNoHTML);
    for (QTextFrame* frame : view->document()->rootFrame()->childFrames())
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat look = table->format();
            look.setCellPadding(4);
            look.setCellSpacing(0);
            look.setBorderCollapse(true);
            table->setFormat(look);
        }
    // Code comes in the system's fixed size, which would stay small in a presentation.
    for (QTextBlock block = view->document()->begin(); block.isValid(); block = block.next())
        for (const auto& [start, length, look] : block.textFormats()) {
            QTextCharFormat sized = look;
            for (const auto size : {QTextFormat::FontPointSize, QTextFormat::FontPixelSize}) sized.clearProperty(size);
            QTextCursor cursor(block);
            cursor.setPosition(block.position() + start);
            cursor.setPosition(block.position() + start + length, QTextCursor::KeepAnchor);
            if (sized != look) cursor.setCharFormat(sized);
        }
    view->moveCursor(QTextCursor::Start);
}

void showWarning(QWidget* parent, const QString& title, const QString& text) {
    QMessageBox box(QMessageBox::Warning, title, text, QMessageBox::Ok, parent);
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

int ask(QWidget* parent, const QString& title, const QString& question, const QStringList& answers) {
    QMessageBox box(QMessageBox::Question, title, question, QMessageBox::NoButton, parent);
    box.setTextFormat(Qt::PlainText);
    QList<QAbstractButton*> buttons;
    for (const QString& answer : answers) buttons.append(box.addButton(answer, QMessageBox::ActionRole));
    box.setDefaultButton(qobject_cast<QPushButton*>(buttons.front()));
    box.setEscapeButton(buttons.back());
    box.exec();
    return static_cast<int>(box.clickedButton() ? buttons.indexOf(box.clickedButton()) : buttons.size() - 1);
}

} // namespace hm
