// What callbacks are given, and what they raise.
#pragma once
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

struct Point { int x = 0; };
struct Event { Point at; int values[2] = {1, 2}; int sum() const { return values[0] + values[1]; } };
struct Token { const char *text; };
struct Socket { Socket() = default; Socket(const Socket &) = delete; int port = 80; };
struct Body { int mass = 3; };

inline int with_event(const std::function<void(Event &)> &use) { auto event = std::make_unique<Event>(); use(*event); return event->sum() + event->at.x; }
inline void with_token(const std::function<void(const Token &)> &use) { std::string text(40, 't'); use({text.c_str()}); }
inline void with_socket(const std::function<void(Socket *)> &use) { use(std::make_unique<Socket>().get()); }
inline float with_samples(void (*fill)(float *, int)) { std::vector<float> samples(2); fill(samples.data(), 2); return samples[1]; }
class World {
    std::vector<Body> bodies{2};
public:
    Body *first() { return bodies.data(); }
    void each(const std::function<void(Body *)> &use) { for (Body &body : bodies) use(&body); }
};

namespace names { typedef void (*OnData)(void *user, const char *data, int len); }
using OnFile = std::function<void(const char *path, std::size_t size)>;
inline void data_to(names::OnData use) { use(nullptr, "abcdef", 2); }
inline void file_to(const OnFile &use) { use("a.txt", 2); }
inline void unnamed_to(void (*use)(const char *, std::size_t)) { use("abcdef", 3); }
inline void stamp_to(void (*use)(const char *, std::uint64_t)) { use("abc", 1); }
inline void pair_to(void (*use)(int keyLen, const char *key, const char *value, int value_size)) { use(1, "key", "value", 2); }

struct Refused : std::runtime_error { int code; Refused(const std::string &why, int own) : runtime_error(why), code(own) {} };
inline int code_of(const std::function<void()> &run) { try { run(); } catch (const Refused &error) { return error.code; } return 0; }
inline void call(const std::function<void()> &run) { run(); }
inline int call_noexcept(const std::function<int()> &run) noexcept { return run(); }
inline int partly(const std::function<int()> &run) noexcept { try { return run(); } catch (const std::bad_alloc &) { return -1; } }
inline int swallow(const std::function<int()> &run) noexcept { try { return run(); } catch (...) { return -1; } }
inline void call_on_leaving(const std::function<void()> &run) { struct Guard { const std::function<void()> &run; ~Guard() { run(); } } guard{run}; }
inline void throw_bytes() { throw std::out_of_range("a\xff"); }

struct Table { virtual ~Table() = default; virtual const std::string &name(int row) const = 0; };
inline std::string two_names(const Table &table) { const std::string &a = table.name(1), &b = table.name(2); return a + b; }
