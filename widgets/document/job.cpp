#include "widgets/document/job.h"

#include "widgets/common/remedies.h"
#include "widgets/common/text.h"

#include <QApplication>
#include <QProgressDialog>
#include <QTimer>

namespace hm {

Job::~Job() {
    cancel();
}

void Job::start(Work work) {
    cancel();
    {
        const std::scoped_lock lock(mutex_);
        stop_ = {};
        waiting_ = std::move(work);
    }
    if (!thread_.joinable()) thread_ = std::jthread([this](const Stop& closing) { serve(closing); });
    wake_.notify_one();
    busy_ = true;
}

void Job::cancel() {
    const std::scoped_lock lock(mutex_);
    ++number_;
    stop_.request_stop();
    waiting_ = nullptr;
    results_.clear();
    busy_ = false;
}

void Job::requestStop() {
    const std::scoped_lock lock(mutex_);
    stop_.request_stop();
}

void Job::serve(const Stop& closing) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, closing, [this] { return waiting_ != nullptr; })) {
        const Work work = std::exchange(waiting_, nullptr);
        const Stop stop = stop_.get_token();
        const Post post = [this, number = number_](std::function<void()> result) {
            const std::scoped_lock posting(mutex_);
            if (number != number_) return;
            results_.push_back(std::move(result));
            QMetaObject::invokeMethod(this, &Job::deliver, Qt::QueuedConnection);
        };
        lock.unlock();
        std::string fault;
        try {
            work(stop, post);
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): a cancel is no failure
        } catch (const InputError& error) {
            fault = withControl(error.reason()).toStdString();
        } catch (const std::exception& error) {
            fault = error.what();
        }
        post([this, fault] {
            busy_ = false;
            if (!fault.empty()) emit failed(qs(fault));
            emit finished();
        });
        lock.lock();
    }
}

void Job::deliver() {
    // One at a time, since a result may start other work and so make the rest stale.
    for (std::unique_lock lock(mutex_); !results_.empty(); lock.lock()) {
        const auto result = std::move(results_.front());
        results_.erase(results_.begin());
        lock.unlock();
        result();
    }
}

bool runWithProgress(QWidget* parent, const QString& label,
                     const std::function<std::function<void()>(const Stop&)>& work) {
    // Work that cannot be interrupted is left to end on its own, so the job outlives this call.
    auto* job = new Job(qApp);
    QObject::connect(job, &Job::finished, job, &QObject::deleteLater);
    struct Ending {
        std::function<void()> finish;
        std::exception_ptr fault;
    };
    const auto ending = std::make_shared<Ending>();
    job->start([work, ending](const Stop& stop, const Job::Post& post) {
        try {
            post([ending, finish = work(stop)] { ending->finish = finish; });
        } catch (const Cancelled&) {
            throw;
        } catch (...) {
            post([ending, fault = std::current_exception()] { ending->fault = fault; });
        }
    });
    QEventLoop loop;
    QProgressDialog dialog(label, QObject::tr("Cancel"), 0, 0, parent);
    dialog.setWindowModality(Qt::ApplicationModal);
    dialog.reset(); // stops its own timer for showing
    bool done = false;
    QObject::connect(job, &Job::finished, &loop, [&] {
        done = true;
        loop.quit();
    });
    QObject::connect(&dialog, &QProgressDialog::canceled, &loop, &QEventLoop::quit);
    QTimer patience;
    QObject::connect(&patience, &QTimer::timeout, &loop, &QEventLoop::quit);
    patience.start(300);
    loop.exec(QEventLoop::ExcludeUserInputEvents);
    patience.stop();
    if (!done) {
        dialog.show();
        loop.exec();
    }
    if (!done) job->requestStop();
    if (ending->fault) std::rethrow_exception(ending->fault);
    if (!done || !ending->finish) return false;
    ending->finish();
    return true;
}

} // namespace hm
