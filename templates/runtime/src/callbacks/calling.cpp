// Converts a callback's arguments, and takes back those that it has changed.
#include "bindline/callbacks/calling.hpp"

BINDLINE_BEGIN(callbacks)

namespace {

// The length that comes with the pointer at this position. It is negative if there is none.
long long given_length(GivenList arguments, std::size_t at, const TextLengths &lengths) {
    for (const TextLength each : lengths) {
        if (each.text != at || each.length >= arguments.size()) continue;
        const Given &number = arguments.begin()[each.length];
        const long long count = number.how->as_length ? number.how->as_length(number.value) : -1;
        if (count >= 0) return count;
    }
    return -1;
}

// Text that comes with its length need not end in a zero.
Object argument_object(const Given &given, long long count) {
    if (count < 0 || !given.how->is_pointer) return given.how->convert(given.value);
    if (!given.how->is_text) return with_count(given.how->convert(given.value), std::size_t(count));
    const char *text = *static_cast<const char **>(given.value);
    return text ? text_or_bytes(text, std::size_t(count)) : none();
}

Tuple argument_tuple(GivenList arguments, const TextLengths &lengths) {
    Tuple all(nullptr, arguments.size());
    for (std::size_t at = 0; at < arguments.size(); ++at) {
        Object made = argument_object(arguments.begin()[at], given_length(arguments, at, lengths));
        PyTuple_SetItem(all.ptr(), Py_ssize_t(at), made.release().ptr());
    }
    return all;
}

bool is_mutable(Handle value) {
    return PyList_Check(value.ptr()) || PyDict_Check(value.ptr()) || PySet_Check(value.ptr()) ||
        has_attribute(value, "__array_interface__");
}

// The callback's result if it has one, and then the new value of each written argument.
Tuple new_values(Handle returned, const std::vector<Object> &written, bool is_void) {
    const std::size_t count = written.size() + (is_void ? 0 : 1);
    const bool returns_no_changes = is_void ? returned.is_none() : !PyTuple_Check(returned.ptr());
    // Containers can be changed in place instead of being returned.
    if (returns_no_changes && std::all_of(written.begin(), written.end(), is_mutable)) {
        const List all;
        if (!is_void) all.append(returned);
        for (const Object &each : written) all.append(each);
        return Tuple(Handle(all));
    }
    if (count == 1 && returned.is_none() && PyNumber_Check(written[0].ptr()))
        raise_error(PyExc_TypeError,
                    "the callback must return the new value of the number that C++ passes by reference");
    if (count == 1) return tuple_of(returned);
    if (PyTuple_Check(returned.ptr()) && std::size_t(Py_SIZE(returned.ptr())) == count) return Tuple(returned);
    raise_error(PyExc_TypeError,
                "the callback must return a tuple of %zu: its result if it has one, then each argument that C++ passes "
                "by non-const reference",
                count);
}

void ignore_result(const Object &, const Callable &, void *) {}

} // namespace

Calling::Calling(const Callable &callable, GivenList own)
    : function(callable.function), arguments(own), converted(argument_tuple(own, callable.lengths)), loans(converted) {}
Calling::~Calling() = default;

Object Calling::result(bool is_void) {
    std::vector<Object> written;
    for (std::size_t at = 0; at < arguments.size(); ++at) {
        if (arguments.begin()[at].how->write_back) written.push_back(share(converted[at]));
    }
    // The tuple goes with the call, so that the loans see who else holds an argument.
    Object returned = call_or_sleep_at_exit(function, Tuple(std::move(converted)));
    if (written.empty()) return returned;
    const Tuple values = new_values(returned, written, is_void);
    std::size_t next = is_void ? 0 : 1;
    for (const Given &each : arguments) {
        if (each.how->write_back) each.how->write_back(each.value, values[next++]);
    }
    return share(values[0]);
}

void call_for_scalar(const Callable &callable, GivenList arguments,
                     void (*convert)(const Object &, const Callable &, void *), void *result) {
    call_and_convert<void>(callable, arguments, !convert, convert ? convert : ignore_result, result);
}

BINDLINE_END()
