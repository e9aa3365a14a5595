// Classes that are safe for threads and classes that are not, and the ways in which a library calls back.
#pragma once
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace schedules {

// Nothing guards these two.
struct Entry { int value = 0; };
struct Ledger {
    long from = 100, to = 0, transfers = 0;
    std::vector<Entry> entries;
    void transfer() { --from; std::this_thread::yield(); ++to; ++transfers; }
    long total() const { return from + to; }
    void log(int value) { entries.push_back({value}); }
};
inline long tally(long more) { static long all; const long before = all; std::this_thread::yield(); return all = before + more; }

class Logger {
    std::mutex mutex;
    std::function<void(int)> sink;
public:
    void set_sink(std::function<void(int)> given) { const std::lock_guard lock(mutex); sink = given; }
    void log(int n) { const std::lock_guard lock(mutex); sink(n); }
};

class Task {
    std::thread thread;
public:
    explicit Task(std::function<void()> work) : thread([work] { work(); }) {}
    void join() { if (thread.joinable()) thread.join(); }
    ~Task() { join(); }
};

class Server {
    std::atomic<bool> stopped{false};
public:
    void run() { while (!stopped) std::this_thread::sleep_for(std::chrono::microseconds(100)); }
    void stop() { stopped = true; }
};

struct Job { virtual ~Job() = default; virtual void run() = 0; int runs = 0; void count() { ++runs; } };
inline void on_workers(Job &job, int count) {
    std::vector<std::thread> workers;
    for (int n = 0; n < count; ++n) workers.emplace_back([&] { job.run(); });
    for (std::thread &worker : workers) worker.join();
}
inline void on_thread(void (*run)()) { std::thread(run).join(); }
inline void call(const std::function<void()> &run) { run(); }

// Its header does not show that it has threads.
class Solver {
    std::function<void()> report;
    int best_ = 0;
public:
    void set_report(std::function<void()> given) { report = given; }
    void solve() { ++best_; std::thread(report).join(); }
    int best() const { return best_; }
};

}  // namespace schedules
