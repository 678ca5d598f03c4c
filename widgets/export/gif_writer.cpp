#include "widgets/export/gif_writer.h"

#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <unordered_map>
#include <utility>

namespace hm {
namespace {

void checkGif(int status) {
    if (status == GIF_ERROR) throw std::runtime_error("the animation could not be encoded as a GIF");
}

/// The 256 commonest colours, so that flat areas are exact and do not flicker. The rest take the nearest of them.
QImage withFewColours(const QImage& frame) {
    std::unordered_map<QRgb, int> uses;
    for (int y = 0; y < frame.height(); ++y)
        for (int x = 0; x < frame.width(); ++x) ++uses[frame.pixel(x, y)];
    std::vector<std::pair<int, QRgb>> commonest;
    commonest.reserve(uses.size());
    for (const auto& [colour, number] : uses) commonest.emplace_back(-number, colour);
    std::ranges::sort(commonest);
    QList<QRgb> table;
    for (const auto& [number, colour] : commonest)
        if (table.size() < 256) table.append(colour);
    return frame.convertToFormat(QImage::Format_Indexed8, table);
}

} // namespace

GifWriter::GifWriter(QSize size) {
    const auto append = [](GifFileType* file, const GifByteType* data, int length) {
        static_cast<std::string*>(file->UserData)->append(data, data + length);
        return length;
    };
    file_ = EGifOpen(&bytes_, append, nullptr);
    checkGif(file_ ? GIF_OK : GIF_ERROR);
    EGifSetGifVersion(file_, true);
    const std::array<GifByteType, 3> forEver{1, 0, 0};
    // These write to memory, and cannot fail.
    EGifPutScreenDesc(file_, size.width(), size.height(), 8, 0, nullptr);
    EGifPutExtensionLeader(file_, APPLICATION_EXT_FUNC_CODE);
    EGifPutExtensionBlock(file_, 11, "NETSCAPE2.0");
    EGifPutExtensionBlock(file_, 3, forEver.data());
    EGifPutExtensionTrailer(file_);
}

GifWriter::~GifWriter() {
    if (file_) EGifCloseFile(file_, nullptr);
}

void GifWriter::add(const QImage& frame, int hundredths) {
    QImage indexed = withFewColours(frame);
    std::array<GifColorType, 256> colours{};
    for (int k = 0; k < indexed.colorCount(); ++k) {
        const QRgb colour = indexed.color(k);
        colours[k] = {static_cast<GifByteType>(qRed(colour)), static_cast<GifByteType>(qGreen(colour)),
                      static_cast<GifByteType>(qBlue(colour))};
    }
    const ColorMapObject table{256, 8, false, colours.data()};
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, hundredths, NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    checkGif(EGifPutExtension(file_, GRAPHICS_EXT_FUNC_CODE, 4, extension.data()));
    checkGif(EGifPutImageDesc(file_, 0, 0, indexed.width(), indexed.height(), false, &table));
    for (int y = 0; y < indexed.height(); ++y) checkGif(EGifPutLine(file_, indexed.scanLine(y), indexed.width()));
}

std::string GifWriter::finish() {
    checkGif(EGifCloseFile(std::exchange(file_, nullptr), nullptr));
    return std::move(bytes_);
}

} // namespace hm
