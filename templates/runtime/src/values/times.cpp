// Converts times through the module `datetime`, whose C API the stable ABI lacks.
#include "bindline/values/times.hpp"

BINDLINE_BEGIN(values)

namespace {

constexpr long double microseconds_per_second = 1e6L;
constexpr long double seconds_per_day = 86400;

Object datetime_class(const char *name) { return module_named("datetime").attr(name); }
long double number_in(Handle object, const char *name) { return to_cxx<long>(object.attr(name)); }

// The seconds are rounded down, and so the rest is not negative.
std::pair<Object, Object> seconds_and_rest(Microseconds length) {
    const long double seconds = std::floor(length.count() / microseconds_per_second);
    return {steal(PyLong_FromDouble(double(seconds))),
            steal(PyLong_FromDouble(double(length.count() - seconds * microseconds_per_second)))};
}

Object with_microsecond(Handle moment, Handle microsecond) {
    return call_with_keywords(moment.attr("replace"), Tuple(), dict_of({{"microsecond", microsecond}}));
}

// Null for anything else.
Object as_datetime(Handle source) {
    const Object datetime = datetime_class("datetime");
    const Object date = datetime_class("date");
    const Object time = datetime_class("time");
    if (is_instance(source, datetime)) return share(source);
    if (is_instance(source, date)) return datetime.attr("combine")(source, time());
    if (is_instance(source, time)) return datetime.attr("combine")(date(1970, 1, 1), source);
    return {};
}

} // namespace

bool load_duration(Handle source, Microseconds &length) {
    if (PyFloat_Check(source.ptr())) {
        length = Microseconds(PyFloat_AsDouble(source.ptr()) * microseconds_per_second);
        return true;
    }
    if (!is_instance(source, datetime_class("timedelta"))) return false;
    const long double seconds = number_in(source, "days") * seconds_per_day + number_in(source, "seconds");
    length = Microseconds(seconds * microseconds_per_second + number_in(source, "microseconds"));
    return true;
}

bool load_moment(Handle source, Microseconds &since_epoch) {
    const Object moment = as_datetime(source);
    if (!moment) return false;
    // A float has too few digits for the fraction.
    const auto seconds = to_cxx<double>(with_microsecond(moment, integer_of(0)).attr("timestamp")());
    since_epoch = Microseconds(seconds * microseconds_per_second + number_in(moment, "microsecond"));
    return true;
}

Object timedelta_of(Microseconds length) {
    const auto [seconds, rest] = seconds_and_rest(length);
    return datetime_class("timedelta")(0, seconds, rest);
}

Object datetime_of(Microseconds since_epoch) {
    const auto [seconds, rest] = seconds_and_rest(since_epoch);
    return with_microsecond(datetime_class("datetime").attr("fromtimestamp")(seconds), rest);
}

BINDLINE_END()
