#pragma once

#include "engine/model/source_edits.h"
#include "widgets/common/layouts.h"
#include "widgets/common/text.h"
#include "widgets/document/document.h"

namespace hm {

/// A batch size or a time: its law, that law's numbers, and bars to drag.
class LawEditor final : public QWidget {
public:
    /// Puts the list of laws in a row with whatever should stand beside it.
    using RowMaker = std::function<QWidget*(QWidget* choice)>;
    LawEditor(Document& document, SizePlace place, RowMaker makeRow, bool withBars = true);

private:
    void refresh();

    Document& document_;
    SizePlace place_;
    RowMaker makeRow_;
    /// Apart from the bars, since dragging them changes the law, and must not rebuild them in mid-drag.
    ShapedForm* form_ = new ShapedForm;
    QLabel* remark_ = plainLabel();
};

} // namespace hm
