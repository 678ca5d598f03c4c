#pragma once

#include "engine/base/error.h"

#include <QObject>

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace hm {

/// Runs one piece of work at a time off the UI thread. Starting another stops the last, and drops whatever it
/// still has to say.
class Job : public QObject {
    Q_OBJECT

public:
    /// Hands the UI thread something to do with a result. Capture results by value.
    using Post = std::function<void(std::function<void()>)>;
    using Work = std::function<void(const Stop&, const Post&)>;

    using QObject::QObject;
    ~Job() override;

    void start(Work work);
    void cancel();
    /// Asks the work to stop, but still takes what it posts.
    void requestStop();
    [[nodiscard]] bool busy() const { return busy_; }

signals:
    /// After the last result, whether the work was completed, stopped or failed.
    void finished();
    void failed(const QString& message);

private:
    void serve(const Stop& closing);
    void deliver();

    bool busy_ = false;
    std::mutex mutex_;
    std::condition_variable_any wake_;
    // Guarded by the mutex.
    int number_ = 0;
    Work waiting_;
    std::stop_source stop_;
    std::vector<std::function<void()>> results_;
    std::jthread thread_;
};

/// Runs `work` off the UI thread behind a progress dialog, which appears only if it takes a while. Returns false
/// if it was cancelled. Its exceptions come out here.
bool runWithProgress(QWidget* parent, const QString& label,
                     const std::function<std::function<void()>(const Stop&)>& work);

} // namespace hm
