// What makes a bound class behave as Python expects: keyword construction, pickling, copying, `repr` and iteration.
#pragma once

#include "members.hpp"

namespace bindline __attribute__((visibility("hidden"))) {

using Names = std::vector<const char *>;

template <class Lambda> void method(py::handle cls, const char *name, Lambda &&lambda, const char *doc = "") {
    // Under the name `__init__`, pybind11 would take the function for a constructor.
    const char *shown = std::string_view(name) == "__init__" ? "init" : name;
    py::setattr(cls, name, py::cpp_function(std::forward<Lambda>(lambda), py::name(shown), py::is_method(cls), doc));
}

inline py::object class_name(py::handle object) { return py::type::handle_of(object).attr("__name__"); }

// Lets the default constructor take the fields, by position or by keyword.
inline void keyword_constructor(py::handle cls, Names fields) {
    py::object construct = cls.attr("__init__");
    auto initialize = [construct, fields](py::handle self, const py::args &given, const py::kwargs &named) {
        auto fail = [&](const char *problem, py::handle detail) { return py::type_error(py::str("{}() {} {!r}").format(class_name(self), problem, detail)); };
        if (given.size() > fields.size()) throw fail("got too many arguments; its fields are", py::cast(fields));
        construct(self);
        for (std::size_t index = 0; index < given.size(); ++index) py::setattr(self, fields[index], given[index]);
        for (auto [key, value] : named) {
            const auto name = key.cast<std::string>();
            const auto position = std::size_t(std::find(fields.begin(), fields.end(), name) - fields.begin());
            if (position == fields.size()) throw fail("got an unexpected keyword argument", key);
            if (position < given.size()) throw fail("got multiple values for argument", key);
            py::setattr(self, key, value);
        }
    };
    method(cls, "__init__", initialize, "Takes the fields by position or keyword. The others have their C++ default, or zero.");
}

// Pickles an aggregate as the arguments of its constructor.
inline void pickle_fields(py::handle cls, Names fields) {
    method(cls, "__reduce__", [fields](py::handle self) {
        py::list values;
        for (const char *name : fields) values.append(self.attr(name));
        return py::make_tuple(py::type::handle_of(self), py::tuple(values), py::getattr(self, "__dict__", py::none()));
    });
}

// A class would otherwise inherit the pickling of its base, which lacks its own fields.
inline void refuse_pickling(py::handle cls) {
    method(cls, "__reduce__", [](py::handle self) { throw py::type_error(py::str("cannot pickle a {}").format(class_name(self))); });
}

inline void repr_fields(py::handle cls, Names fields) {
    method(cls, "__repr__", [fields](py::handle self) {
        py::list parts;
        for (const char *name : fields) parts.append(py::str("{}={!r}").format(name, self.attr(name)));
        return py::str("{}({})").format(class_name(self), py::str(", ").attr("join")(parts));
    });
}

inline void repr_from_str(py::handle cls) {
    method(cls, "__repr__", [](py::handle self) { return py::str("<{} {}>").format(class_name(self), self); });
}

using Copier = py::object (*)(py::handle);

inline void define_copy(py::handle cls, Copier copier) {
    auto copy = [cls, copier](py::handle self) {
        if (!py::type::handle_of(self).is(cls)) {
            throw py::type_error(py::str("a {} cannot be copied: only its base {} can").format(class_name(self), cls.attr("__name__")));
        }
        // The copy holds the same pointers as the original, so it needs the same objects.
        py::object result = copier(self);
        if (const Ties *ties = find_ties(self)) {
            for (const auto &kept : ties->kept) keep(result, kept.second);
            if (ties->owner) keep(result, ties->owner);
        }
        return result;
    };
    method(cls, "__copy__", copy);
    method(cls, "__deepcopy__", [copy](py::handle self, py::handle) { return copy(self); });
}

template <class T> void copyable(py::handle cls) {
    define_copy(cls, [](py::handle self) { return py::cast(new T(self.cast<const T &>()), py::return_value_policy::take_ownership); });
}

[[noreturn]] inline void only_for_subclasses(const char *name) {
    throw py::type_error(std::string(name) + " is abstract or has a protected constructor; derive a Python class from it");
}

// Whether an abstract class can be default-constructed shows only in a class that derives from it.
template <class Trampoline> Trampoline *make_default() {
    if constexpr (std::is_default_constructible_v<Trampoline>) return new Trampoline();
    else throw py::type_error("the C++ class has no default constructor");
}

struct Iterator {
    std::function<py::object()> next;
};

template <class I = Iterator> py::object make_iterator(std::function<py::object()> next) {
    if (!py::detail::get_type_info(typeid(I), false)) {
        py::class_<I>(py::handle(), "iterator", py::module_local())
            .def("__iter__", [](py::object self) { return self; })
            .def("__next__", [](I &self) { return self.next(); });
    }
    return py::cast(I{std::move(next)});
}

// With `Copy`, elements are copies. Without it they are views, or objects that may point into the container.
template <bool Copy, class Container> py::object iterate(Container &container) {
    auto range = std::make_shared<std::pair<decltype(container.begin()), decltype(container.end())>>(container.begin(), container.end());
    return make_iterator([range, owner = wrapper_of(container), started = false]() mutable {
        // Advanced only now, since an iterator may own what it has just given.
        if (std::exchange(started, true) && range->first != range->second) ++range->first;
        if (!(range->first != range->second)) throw py::stop_iteration();
        using Reference = decltype(*range->first);
        py::object element;
        if constexpr (Copy) element = to_python(bare<Reference>(*range->first));
        else element = to_python(*range->first);
        const bool is_view = !Copy && (std::is_reference_v<Reference> || std::is_pointer_v<Reference>);
        const bool is_const = std::is_const_v<std::remove_pointer_t<bare<Reference>>> || std::is_const_v<std::remove_reference_t<Reference>>;
        adopt(element, !is_view ? Access::borrowed : is_const && !std::is_pointer_v<bare<Reference>> ? Access::read_only : Access::inherited, {&owner, &owner + 1});
        return element;
    });
}
}  // namespace bindline
