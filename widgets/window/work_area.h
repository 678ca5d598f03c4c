#pragma once

#include <QSplitter>

#include <array>

class QSettings;

namespace hm {

class Pages;

/// Shares the room under the verdict between the drawing and the pages. A page goes under the drawing, except for the
/// conditions, which are read beside it.
class WorkArea final : public QSplitter {
public:
    /// `canvas` is the part of `drawing` that gives way to an enlarged page.
    WorkArea(QWidget* drawing, QWidget* canvas, Pages& pages);

    void setEnlarged(bool on);
    [[nodiscard]] bool enlarged() const { return arrangement_ == Arrangement::Enlarged; }
    void resetShares();
    void save(QSettings& settings);
    void restore(const QSettings& settings);

protected:
    void changeEvent(QEvent* event) override;

private:
    enum class Arrangement : char { Below, Beside, Folded, Enlarged };

    [[nodiscard]] Arrangement usualArrangement() const;
    void noteShare();
    void arrange(Arrangement arrangement);

    QWidget* canvas_;
    Pages& pages_;
    Arrangement arrangement_ = Arrangement::Below;
    /// The pages' share of the room when they are below, and when they are beside.
    std::array<double, 2> shares_{};
};

} // namespace hm
