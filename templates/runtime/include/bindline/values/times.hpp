// Durations as `timedelta`, and the system clock's points as `datetime`.
#pragma once

#include "bindline/core/scalars.hpp"

#include <chrono>
#include <cmath>
#include <numeric>

BINDLINE_BEGIN(values)

// Wide enough for any whole number of microseconds that 64 bits hold, and for any `timedelta`.
using Microseconds = std::chrono::duration<long double, std::micro>;

// From a `timedelta`, or a float of seconds.
bool load_duration(Handle source, Microseconds &length);
// From a `datetime`, a `date` or a `time`. One with no time zone is in local time.
bool load_moment(Handle source, Microseconds &since_epoch);
// These take whole microseconds.
Object timedelta_of(Microseconds length);
Object datetime_of(Microseconds since_epoch);

// A tick lasts `factor / divisor` microseconds. The standard's casts do not compile if that ratio needs over 64 bits.
template <class Duration> struct Tick {
    static constexpr auto common = std::gcd(Duration::period::den, std::micro::den);
    static constexpr long double factor = static_cast<long double>(Duration::period::num) * (std::micro::den / common);
    static constexpr long double divisor = Duration::period::den / common;
};

template <class Duration> Microseconds widened(Duration length) {
    return Microseconds(static_cast<long double>(length.count()) * Tick<Duration>::factor / Tick<Duration>::divisor);
}

template <class Duration> Duration narrowed(Microseconds length) {
    using Count = typename Duration::rep;
    const bool fits = length >= widened(Duration::min()) && length <= widened(Duration::max());
    if (!fits && !std::is_floating_point_v<Count>)
        raise_error(PyExc_OverflowError, "this time is out of the range of its C++ type");
    return Duration(static_cast<Count>(length.count() * Tick<Duration>::divisor / Tick<Duration>::factor));
}

// A fraction of a microsecond is cut off, but for the error of a floating-point number.
template <class Duration> Microseconds in_whole_microseconds(Duration length) {
    const long double exact = widened(length).count();
    return Microseconds(std::is_floating_point_v<typename Duration::rep> ? std::round(exact) : std::trunc(exact));
}

// Gives a caster the overload for pointers.
template <class Own, class T> struct TimeCaster : ValueCaster<T> {
    static Handle cast(const T &source, Policy, Handle) { return Own::to_python(source).release(); }
    static Handle cast(const T *source, Policy, Handle) {
        return (source ? Own::to_python(*source) : none()).release();
    }
};

// `T` is a duration, or a point on a clock whose epoch Python does not know.
template <class T, class Duration> struct DurationCaster : TimeCaster<DurationCaster<T, Duration>, T> {
    static constexpr auto name = const_name("datetime.timedelta");

    bool load(Handle source, bool) {
        Microseconds length{};
        if (!load_duration(source, length)) return false;
        // In the precision of the float, 0.3 s is 300 ms and not a little less.
        const bool is_float = PyFloat_Check(source.ptr());
        const Duration in_range = narrowed<Duration>(length);
        this->value =
            T(is_float
                  ? std::chrono::duration_cast<Duration>(std::chrono::duration<double>(PyFloat_AsDouble(source.ptr())))
                  : in_range);
        return true;
    }
    static Object to_python(const T &source) { return timedelta_of(in_whole_microseconds(Duration(source - T()))); }
};

template <class Point> struct MomentCaster : TimeCaster<MomentCaster<Point>, Point> {
    static constexpr auto name = const_name("datetime.datetime");

    bool load(Handle source, bool) {
        Microseconds since_epoch{};
        if (!load_moment(source, since_epoch)) return false;
        this->value = Point(narrowed<typename Point::duration>(since_epoch));
        return true;
    }
    static Object to_python(const Point &source) {
        return datetime_of(in_whole_microseconds(source.time_since_epoch()));
    }
};

// For a tick that is no whole number of microseconds, which is all that a `timedelta` has. Cutting off would lose a
// tick.
template <class Duration> struct UnevenCaster : TimeCaster<UnevenCaster<Duration>, Duration> {
    static constexpr auto name = const_name("datetime.timedelta");

    bool load(Handle source, bool) {
        Microseconds length{};
        if (!load_duration(source, length)) return false;
        this->value = narrowed<Duration>(length + Microseconds(length.count() < 0 ? -1 : 1));
        return true;
    }
    static Object to_python(Duration source) { return timedelta_of(Microseconds(std::round(widened(source).count()))); }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class Rep, class Period>
struct type_caster<std::chrono::duration<Rep, Period>>
    : DurationCaster<std::chrono::duration<Rep, Period>, std::chrono::duration<Rep, Period>> {};
template <class Clock, class Duration>
struct type_caster<std::chrono::time_point<Clock, Duration>>
    : DurationCaster<std::chrono::time_point<Clock, Duration>, Duration> {};
template <class Duration>
struct type_caster<std::chrono::time_point<std::chrono::system_clock, Duration>>
    : MomentCaster<std::chrono::time_point<std::chrono::system_clock, Duration>> {};

BINDLINE_END_CASTERS
