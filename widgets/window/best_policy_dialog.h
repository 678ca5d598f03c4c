#pragma once

class QWidget;

namespace hm {

class Document;

/// Searches for the best policy while the user watches, and offers to adopt it. Returns whether it was adopted.
bool findBestPolicy(QWidget* parent, Document& document);

} // namespace hm
