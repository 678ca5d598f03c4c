#pragma once

#include "widgets/common/layouts.h"
#include "widgets/document/document.h"

namespace hm {

/// The size of one class's batches in one source: its law, that law's numbers, and bars to drag.
class LawEditor final : public QWidget {
public:
    /// Puts the list of laws in a row with whatever should stand beside it.
    using RowMaker = std::function<QWidget*(QWidget* choice)>;
    LawEditor(Document& document, Id source, Id item, RowMaker makeRow);

private:
    void refresh();

    Document& document_;
    Id source_;
    Id item_;
    RowMaker makeRow_;
    /// Apart from the bars, since dragging them changes the law, and must not rebuild them in mid-drag.
    ShapedForm* form_ = new ShapedForm;
};

} // namespace hm
