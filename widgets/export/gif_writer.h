#pragma once

#include <QImage>

#include <string>

struct GifFileType;

namespace hm {

/// An animation that repeats for ever. giflib stays behind this header.
class GifWriter {
public:
    explicit GifWriter(QSize size);
    GifWriter(const GifWriter&) = delete;
    GifWriter& operator=(const GifWriter&) = delete;
    ~GifWriter();

    void add(const QImage& frame, int hundredths);
    /// The file's bytes. No frame can be added after this.
    std::string finish();

private:
    std::string bytes_;
    GifFileType* file_ = nullptr;
};

} // namespace hm
