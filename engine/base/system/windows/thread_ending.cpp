// With mingw-w64, a thread's thread_local variables are freed before their destructors run, so Qt's regular
// expressions crash as the thread ends. Each of those two jobs belongs to a pthread key, and the oldest key goes first.
// So this replaces the C++ library's list of destructors by one whose key is made before any other.

#include <memory>

#include <pthread.h>

namespace {

struct Destructor {
    void (*run)(void*);
    void* object;
    Destructor* earlier;
};

pthread_key_t destructorsKey;

void runDestructors(void* latest) {
    for (std::unique_ptr<Destructor> next(static_cast<Destructor*>(latest)); next; next.reset(next->earlier))
        next->run(next->object);
}

[[gnu::constructor(101)]] void makeDestructorsKey() {
    pthread_key_create(&destructorsKey, runDestructors);
}

} // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the compiler calls it by this name
extern "C" int __cxa_thread_atexit(void (*run)(void*), void* object, void*) noexcept {
    auto* earlier = static_cast<Destructor*>(pthread_getspecific(destructorsKey));
    return pthread_setspecific(destructorsKey, new (std::nothrow) Destructor{run, object, earlier});
}
