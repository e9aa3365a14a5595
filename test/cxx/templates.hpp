// Function templates, whose calls are deduced with no config.
#pragma once
#include <chrono>
#include <concepts>
#include <memory>
#include <ostream>
#include <sstream>
#include <string>
#include <vector>

namespace templates {
template <int N, class T> struct Vec {
    T at[N] = {};
    Vec() = default;
    template <class A, class B> Vec(A a, B b) requires(N == 2 && std::is_arithmetic_v<A> && std::is_arithmetic_v<B>) : at{T(a), T(b)} {}
    template <class U> Vec &operator*=(U factor) {
        for (T &each : at) each *= factor;
        return *this;
    }
    template <class U> friend Vec operator-(const Vec &left, const Vec<N, U> &right) {
        Vec result;
        for (int i = 0; i < N; ++i) result.at[i] = T(left.at[i] - right.at[i]);
        return result;
    }
    template <class U> U first_as() const { return U(at[0]); }
};
template <int R, int C, class T> struct Mat {
    using Row = Vec<C, T>;
    T diagonal;
};
template <class T> using Pair = Vec<2, T>;

template <int N, class T> bool operator==(const Vec<N, T> &a, const Vec<N, T> &b) { return a.at[0] == b.at[0] && a.at[1] == b.at[1]; }
template <int N, class T> Vec<N, T> operator*(T factor, Vec<N, T> v) { return v *= factor; }
template <int R, int C, class T> Vec<R, T> operator*(const Mat<R, C, T> &m, const typename Mat<R, C, T>::Row &v) { return m.diagonal * v; }
template <class T> T dot(const Pair<T> &a, const Pair<T> &b) { return a.at[0] * b.at[0] + a.at[1] * b.at[1]; }
template <int N, class T> T remainder_of(const Vec<N, T> &v, int divisor = 2) { return v.at[0] % divisor; }
template <int N, class T> Vec<N, bool> positive(const Vec<N, T> &v) { return {v.at[0] > 0, v.at[1] > 0}; }
template <class C, class Traits, int N, class T> std::basic_ostream<C, Traits> &operator<<(std::basic_ostream<C, Traits> &out, const Vec<N, T> &v) {
    return out << v.at[0] << "|" << v.at[1];
}
using vec2 = Vec<2, float>;
using ivec2 = Vec<2, int>;
using mat2 = Mat<2, 2, float>;

template <class T> std::string kind(const T &) {
    if constexpr (std::is_same_v<T, bool>) return "bool";
    else if constexpr (std::is_integral_v<T>) return "integer";
    else if constexpr (std::is_floating_point_v<T>) return "real";
    else return "other";
}
inline std::string kind(const char *) { return "declared"; }
template <class Key, class Value> std::string entry(const Key &key, Value &&value) {
    std::ostringstream out;
    out << key << "=" << value;
    return out.str();
}
template <class... Rest> int count_of(const std::string &text, Rest &&...) { return int(text.size() + sizeof...(Rest)); }
template <class Rep, class Period> long milliseconds(std::chrono::duration<Rep, Period> time) {
    return long(std::chrono::duration_cast<std::chrono::milliseconds>(time).count());
}
template <class T, class Allocator> T last_of(const std::vector<T, Allocator> &values) { return values.back(); }
inline auto doubled(std::integral auto number) { return 2 * number; }
inline int only_int(int n) { return n; }
inline int only_int(double) { return -1; }
template <class T> int forwarded(T value) { return only_int(value); }
template <class T> T strictly(T value) { return value * 2; }
template <class T> constexpr T shares_0(T value) { return strictly(value); }
template <class T> constexpr T shares_1(T value) { return strictly(value); }
template <class T> constexpr T shares_2(T value) { return strictly(value); }
template <class T> constexpr T shares_3(T value) { return strictly(value); }
template <class It> long span_of(It first, It last) { return *first + (last - first); }
template <class T> T make() { return T(); }
template <class T> std::size_t length(const T &sized) { return sized.size(); }
template <class T> std::size_t width(const T &) requires std::is_floating_point_v<T> { return sizeof(T); }
template <class T> T halve(T value) { return value / 2; }
template <class T> T excluded(T value) { return value; }
template <class T> T misnamed(T value) { return value; }
namespace detail {
template <class T> T hidden(T value) { return value; }
}

class Value {
public:
    Value() = default;
    template <class T> Value(const T &value) : text(kind<T>(value)) {}
    template <class T> Value &operator=(const T &value) { return text = "assigned " + kind<T>(value), *this; }
    template <class T> bool same_kind(const T &other) const { return text == kind<T>(other); }
    std::string text;
};
struct Derived : Value {
    using Value::Value;
};
struct Table {
    Value &operator[](const std::string &) { return only; }
    Value only;
};
struct Narrow {
    template <class T> explicit Narrow(T) requires(sizeof(T) == 2) : size(sizeof(T)) {}
    int size;
};

struct Id {
    int number;
};
template <class T> auto operator==(const T &a, const T &b) -> decltype(a.number == b.number) { return a.number == b.number; }
struct Unlinked {
    int n = 0;
    bool operator==(const Unlinked &) const;
};
struct Truthy {
    operator bool() const { return true; }
};
}  // namespace templates
