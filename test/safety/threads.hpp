// Threads of the library that call Python, and Python threads that call the library.
#pragma once
#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <thread>
#include <vector>

struct Job { virtual ~Job() = default; virtual int run(int n) = 0; };
inline int on_workers(Job &job, int count) {
    std::atomic<int> sum{0};
    std::vector<std::thread> workers;
    for (int n = 0; n < count; ++n) workers.emplace_back([&, n] { sum += job.run(n); });
    for (std::thread &worker : workers) worker.join();
    return sum;
}
inline void on_thread(void (*run)()) { std::thread(run).join(); }
inline bool fails_in_future(const std::function<void()> &run) {
    try { std::async(std::launch::async, run).get(); } catch (const std::exception &) { return true; }
    return false;
}

// Not safe for threads.
struct Counter {
    long total = 0;
    void add() { const long before = total; std::this_thread::yield(); total = before + 1; }
};

class Loop {
    bool stopped = false;
public:
    void run(const std::function<void()> &tick) { while (!stopped) tick(); }
    void stop() { stopped = true; }
};

class Ticker {
    std::atomic<bool> done{false};
    std::thread worker;
public:
    explicit Ticker(std::function<void()> tick) : worker([this, tick] { while (!done) tick(), std::this_thread::sleep_for(std::chrono::milliseconds(1)); }) {}
    ~Ticker() { done = true; worker.join(); }
};

// Runs until `let_go`, which is on an object that synchronizes itself.
struct Latch { std::atomic<bool> open{false}; void let_go() { open = true; } };
inline Latch latch;
inline void hold(Counter &, const std::function<void()> &started) {
    started();
    while (!latch.open) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}
