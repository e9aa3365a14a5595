// How values cross: containers, references, pointers, defaults, overloads, enums and constants.
#pragma once
#include <array>
#include <chrono>
#include <complex>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <istream>
#include <locale>
#include <map>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

#define ANSWER (6 * 7)
#define GREETING "hi \"there\"" "\n"
#define RATIO 0.25f
#define LETTER 'x'
#define HUGE_MASK 0xFFFFFFFFFFFFFFFFULL
#define RAW_BYTES "\xff\0a"
#define TWICE(x) (2 * (x))

namespace conversions {
constexpr std::int64_t kLowest = INT64_MIN;
const double kThird = 1.0 / 3;
constexpr const char *kName = "caf\xc3\xa9";
constexpr double kInfinite = __builtin_inf();
inline int counter = 1;
inline int read_counter() { return counter; }
inline const std::string kGreeting = "hello";

inline std::map<std::string, std::vector<int>> grouped(const std::set<int> &values) {
    std::map<std::string, std::vector<int>> groups;
    for (int value : values) groups[value % 2 ? "odd" : "even"].push_back(value);
    return groups;
}
inline std::optional<int> half(std::optional<int> n) { return n && *n % 2 == 0 ? std::optional<int>(*n / 2) : std::nullopt; }
inline std::variant<int, std::string> other(std::variant<int, std::string> v) {
    if (v.index() == 0) return std::to_string(std::get<0>(v));
    return int(std::get<1>(v).size());
}
inline std::tuple<int, std::string> swapped(std::pair<std::string, int> p) { return {p.second, p.first}; }
inline std::filesystem::path parent(const std::filesystem::path &p) { return p.parent_path(); }
inline std::chrono::milliseconds doubled(std::chrono::milliseconds d) { return 2 * d; }
inline std::complex<double> conjugate(std::complex<double> z) { return std::conj(z); }
inline std::string_view tail(std::string_view text) { return text.substr(1); }
inline std::wstring shout(const wchar_t *text) { return std::wstring(text) + L"!"; }

inline const char *which(bool) { return "bool"; }
inline const char *which(char) { return "char"; }
inline const char *which(float) { return "float"; }
inline const char *which(short) { return "short"; }
inline const char *which(double) { return "double"; }
inline const char *which(std::int64_t) { return "int64"; }
inline const char *which(int) { return "int"; }
inline const char *which(std::uint64_t) { return "uint64"; }
inline const char *which(const std::string &) { return "string"; }
inline const char *which(const std::vector<double> &) { return "doubles"; }
inline const char *which(const std::vector<int> &) { return "ints"; }
inline int clash(int a) { return a; }
inline int clash(int a, int b = 10) { return a + b; }

inline double total(const double *values, std::size_t count) {
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i) sum += values[i];
    return sum;
}
inline void fill(int *out, int n) { for (int i = 0; i < n; ++i) out[i] = i * i; }
inline bool is_null(const void *p) { return p == nullptr; }
inline int sum3(const int v[3]) { return v[0] + v[1] + v[2]; }
inline void scale2(float (&v)[2]) { v[0] *= 2, v[1] *= 2; }
inline void append(std::string *log, const char *text) { *log += text; }
inline const short *table() { static const short values[] = {5, 6, 7}; return values; }
inline int lengths(int argc, const char **argv) { int n = 0; while (argc--) n += int(std::strlen(argv[argc])); return n; }

struct Session;
inline int open_session(int id, Session **out) { *out = reinterpret_cast<Session *>(std::intptr_t(id) * 8); return 0; }
inline int session_id(const Session *session) { return int(reinterpret_cast<std::intptr_t>(session) / 8); }

inline void report(std::ostream &out, int n) { out << "n=" << n << " \xc3\xa9"; }
inline int first_number(std::istream &in) { int n = 0; in >> n; return n; }

struct Options {
    int depth = 3;
    std::string label = "plain";
};
inline int next_ticket() { static int n = 0; return ++n; }
inline std::string describe(const Options &options = Options{7, "made"}, int width = 2, int ticket = next_ticket()) {
    return options.label + std::to_string(options.depth) + "/" + std::to_string(width) + "/" + std::to_string(ticket);
}
inline int with_locale(int n, const std::locale & = std::locale()) { return n; }
class Secretive {
    static std::string hidden() { return "hidden"; }
public:
    std::string say(std::string word = hidden(), int times = 1) const { return word + std::to_string(times); }
};

enum Permission { Read = 1, Write = 2, Run = 4, Lock = 8 };
enum class Level : std::uint8_t { Low, Middle, High, None };
enum class Grade : char { Good = 'g', Bad = 'b' };
enum { kAnonymous = 9 };
inline unsigned bits(Permission p) { return p; }
inline Level level(int n) { return Level(n); }
inline int number(Level l) { return int(l); }
inline Grade flip(Grade g) { return g == Grade::Good ? Grade::Bad : Grade::Good; }
inline void raise(Level &l) { l = Level(int(l) + 1); }

namespace inner { inline namespace v2 { inline int depth() { return 2; } } }
namespace { inline int transparent() { return 3; } }
using inner::depth;
}  // namespace conversions
