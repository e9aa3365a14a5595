// The methods of those protocols.
#include "bindline/classes/protocols.hpp"
#include "bindline/classes/fields.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/dispatch/on-demand.hpp"

BINDLINE_BEGIN(classes)

namespace {

using Names = std::vector<const char *>;

class KeywordConstructor {
public:
    KeywordConstructor(Handle own, FieldNames names) : cls(own), replaced(own.attr("__init__")), fields(names) {}

    Object operator()(const Arguments &given) const {
        const Handle self = given.self();
        if (!first) first = bindings_of(replaced);
        // It says that it is left out.
        if (!first) return replaced(self);
        const Binding &construct = *first;
        const std::size_t by_position = given.count - 1;
        const bool is_one_object = by_position == 1 && is_wrapper(given.values[1]);
        for (const Binding *other : {static_cast<const Binding *>(construct.next), construct.implicit_copy}) {
            if (PyObject *result = is_one_object && other ? try_overloads(*other, given, false) : nullptr)
                return take(result);
        }
        const auto no_reason = [] { return std::string(); };
        if (PyObject *result = is_one_object ? call_on_demand(construct, given, no_reason) : nullptr)
            return take(result);
        if (by_position > fields.size()) fail(self, "got too many arguments; its fields are", to_object(fields));
        steal(dispatch(construct, {given.values, 1, nullptr}));
        // The fields are bound after the constructor is.
        while (numbers.size() < fields.size()) numbers.push_back(number_field(cls, fields[numbers.size()]));
        const bool is_direct = type_of(self).is(cls) && !is_read_only(self);
        char *object = is_direct ? const_cast<char *>(storage_of(self).start) : nullptr;
        for (std::size_t at = 0; at < by_position; ++at) set(self, object, at, given.values[at + 1]);
        for (std::size_t at = 0; at < given.keyword_count(); ++at) {
            const std::size_t position = position_of(given.keyword(at));
            if (position == fields.size()) fail(self, "got an unexpected keyword argument", given.keyword(at));
            if (position < by_position) fail(self, "got multiple values for argument", given.keyword(at));
            set(self, object, position, given.values[given.count + at]);
        }
        return none();
    }

private:
    [[noreturn]] static void fail(Handle self, const char *problem, Handle detail) {
        raise_error(PyExc_TypeError, "%s", formatted("{}() {} {!r}", class_label(self), problem, detail).c_str());
    }

    std::size_t position_of(Handle keyword) const {
        return std::size_t(std::find(fields.begin(), fields.end(), printed_text(keyword)) - fields.begin());
    }

    // `object` is null unless numbers may be stored with no call.
    void set(Handle self, char *object, std::size_t position, Handle value) const {
        const NumberField &number = numbers[position];
        const bool is_stored = object && number.store && number.store(object + number.offset, value);
        if (!is_stored) self.set_attr(fields[position], value);
    }

    Handle cls;
    Object replaced;
    // Found at the first call, since it may be deferred.
    mutable const Binding *first = nullptr;
    Names fields;
    mutable std::vector<NumberField> numbers;
};

// By class.
Shared<AddressMap<Names>> fixed_methods("fixed methods", Sharing::same_library);

void check_subclass(Handle subclass) {
    const Bound *bound = find_bound(subclass);
    if (!bound) return;
    PyTypeObject *base = class_of(bound);
    for (const char *name : fixed_methods->find_or_add(base)) {
        if (!own_attribute(subclass, name)) continue;
        const std::string message =
            formatted("C++ will not call {}.{}: that method of {} cannot be overridden in Python",
                      subclass.attr("__name__"), name, as_handle(base).attr("__name__"));
        if (PyErr_WarnEx(PyExc_RuntimeWarning, message.c_str(), 1) < 0) throw_python_error();
    }
}

} // namespace

void keyword_constructor(Handle cls, FieldNames fields) {
    const bool has_self =
        std::any_of(fields.begin(), fields.end(), [](std::string_view name) { return name == "self"; });
    std::string parameters = has_self ? "(self_" : "(self";
    for (const char *name : fields) parameters.append(", ").append(name).append("=...");
    const char *const doc = "Takes the fields by position or keyword. The others have their C++ default, or zero.";
    method(cls, "__init__", KeywordConstructor(cls, fields), doc, parameters.append(")").c_str());
}

void pickle_fields(Handle cls, FieldNames fields) {
    method(cls, "__reduce__", [names = Names(fields)](Handle self) {
        const List values;
        for (const char *name : names) values.append(self.attr(name));
        return tuple_of(type_of(self), Tuple(Handle(values)), attribute_or(self, "__dict__", Py_None));
    });
}

void pickle_state(Handle cls) {
    method(cls, "__reduce__", [](Handle self) {
        const Object state = self.attr("__getstate__")();
        const Binding *setter = bindings_of(attribute_or(type_of(self), "__setstate__", Py_None));
        // A method needs an object that has been constructed, and a constructor one that has not.
        if (setter && setter->role == Role::method) return tuple_of(type_of(self), Tuple(), state);
        return tuple_of(module_named("copyreg").attr("__newobj__"), tuple_of(type_of(self)), state);
    });
}

void refuse_pickling(Handle cls) {
    method(cls, "__reduce__",
           [](Handle self) { raise_error(PyExc_TypeError, "cannot pickle a %s", class_label(self).c_str()); });
}

void refuse_comparing(Handle cls) {
    method(cls, "__eq__", [cls](Handle self, Handle other) {
        if (self.is(other) || !is_instance(other, cls)) return share(Py_NotImplemented);
        raise_error(PyExc_TypeError, "C++ has an == for %s, but it is not bound; the report says why",
                    class_label(self).c_str());
    });
}

void warn_of_overriding(Handle cls, FieldNames methods) {
    fixed_methods->find_or_add(cls.ptr()) = methods;
    method(cls, "__init_subclass__", [cls](const Arguments &given) {
        const Handle subclass = given.self();
        check_subclass(subclass);
        const Object next = module_named("builtins").attr("super")(cls, subclass).attr("__init_subclass__");
        const Object named = given.keywords_as_dict();
        return call_with_keywords(next, Tuple(), named);
    });
    make_class_method(cls, "__init_subclass__");
}

void repr_fields(Handle cls, FieldNames fields) {
    method(cls, "__repr__", [names = Names(fields)](Handle self) {
        std::string list;
        for (const char *name : names)
            list.append(list.empty() ? "" : ", ").append(formatted("{}={!r}", name, self.attr(name)));
        return formatted("{}({})", class_label(self), list);
    });
}

void repr_from_str(Handle cls) {
    method(cls, "__repr__", [](Handle self) {
        return text_of(formatted("<{} {}>", class_label(self), self))
            .attr("encode")("utf-8", "backslashreplace")
            .attr("decode")();
    });
}

BINDLINE_END()
