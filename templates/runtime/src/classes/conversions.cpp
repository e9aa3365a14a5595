// Makes those objects.
#include "bindline/classes/conversions.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/costs.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/memory/arrays.hpp"

#include <algorithm>

BINDLINE_BEGIN(classes)

namespace {

struct Sources {
    // The C structs that start with this one's fields.
    std::vector<PyTypeObject *> extensions;
    // Of the lists that can stand for one.
    std::vector<std::size_t> lengths;
    // Those that convert, in the order of their overloads.
    std::vector<const Binding *> constructors;
    // The function that they are overloads of, if that is deferred.
    Handle deferred;
};
// By class.
Shared<AddressMap<Sources>> conversion_sources("conversions", Sharing::same_library);

bool is_loading_written_argument() {
    const Frame *frame = loading_frame();
    return frame && frame->call && has_position(frame->call->callee.written, frame->loading);
}

PyObject *from_extension(PyObject *source, PyTypeObject *cls) {
    // A read-only struct would be written through the view.
    if (is_read_only(source) && is_loading_written_argument()) return nullptr;
    for (PyTypeObject *each : conversion_sources->find_or_add(cls).extensions) {
        void *object = nullptr;
        if (!PyObject_TypeCheck(source, each) || !load_object(find_bound(as_handle(each)), source, false, object))
            continue;
        Object view = unlisted_view(cls, object);
        adopt(view, Access::inherited, {source});
        return view.release().ptr();
    }
    return nullptr;
}

PyObject *from_items(PyObject *source, PyTypeObject *cls) {
    if (!PyTuple_Check(source) && !PyList_Check(source)) return nullptr;
    const std::vector<std::size_t> &lengths = conversion_sources->find_or_add(cls).lengths;
    if (std::find(lengths.begin(), lengths.end(), std::size_t(PySequence_Size(source))) == lengths.end())
        return nullptr;
    return construct_from(cls, Tuple(Handle(source)));
}

// Whether the argument that is being loaded is a pointer, or is a list of pointers, which names no class.
bool is_loading_pointer(const Frame &frame) {
    const Target &target = binding_of(*frame.call).target;
    return has_position(target.nullable, frame.loading) || !target.types[frame.loading].types[0];
}

// Nothing tells that of the pointers in a list.
bool is_only_read(const Frame &frame) {
    return frame.call && has_position(binding_of(*frame.call).target.nullable, frame.loading) &&
        !is_loading_written_argument();
}

bool is_list_of(Handle source, PyTypeObject *cls) {
    if (!PyList_Check(source.ptr()) && !PyTuple_Check(source.ptr())) return false;
    const Tuple items(source);
    for (const Handle each : items) {
        if (!PyObject_TypeCheck(each.ptr(), cls)) return false;
    }
    return items.size() > 0;
}

// A view on the first of some structs. Those of a list are copied to lie side by side.
PyObject *from_structs(PyObject *source, PyTypeObject *cls) {
    const Frame *frame = loading_frame();
    const bool is_list = is_list_of(source, cls);
    if (!frame || (frame->call && !is_loading_pointer(*frame)) ||
        !(is_list || has_attribute(source, "__array_interface__")))
        return nullptr;
    const ArrayElement element{class_traits(cls).size, 1, is_only_read(*frame), nullptr, find_bound(as_handle(cls))};
    HeldBuffer held;
    Bytes array;
    if (!load_array(source, false, element, held, array)) return nullptr;
    Object view = unlisted_view(cls, array.start);
    tie_to(view, is_list ? Handle(frame->noted().stand_ins.back().made) : Handle(source), false);
    if (is_list) Keeper(view, std::in_place).inherit(source, false);
    return view.release().ptr();
}

constexpr std::size_t source_position = 1;

Object construct_with(const Binding &constructor, Handle cls, PyObject *source, bool convert) {
    Object made = cls.attr("__new__")(cls);
    std::vector<PyObject *> values{made.ptr(), source};
    for (std::size_t at = values.size(); at < constructor.target.count; ++at)
        values.push_back(constructor.parameters[at].fallback);
    constexpr Positions of_source = Positions(1) << source_position;
    const Positions convertible = convert ? constructor.convertible | of_source : constructor.convertible & ~of_source;
    return take(try_overload(constructor, values.data(), convertible)) ? made : Object();
}

// The value itself is converted only from a number to `bool`, since C++ calls no two constructors in a row.
PyObject *from_constructor(PyObject *source, PyTypeObject *cls) {
    bindings_of(conversion_sources->find_or_add(cls).deferred);
    for (const bool convert : {false, true}) {
        for (const Binding *each : conversion_sources->find_or_add(cls).constructors) {
            if (convert && !converts_to_bool(*each, source_position, source)) continue;
            if (PyObject *made = for_python([&] { return construct_with(*each, as_handle(cls), source, convert); }))
                return made;
            PyErr_Clear();
        }
    }
    // An explicit constructor from a number has more right to an integer than one from an enum.
    for (const Binding *each : conversion_sources->find_or_add(cls).constructors) {
        if (is_integer_for_enum(*each, source_position, source)) return construct_from(cls, tuple_of(Handle(source)));
    }
    return nullptr;
}

} // namespace

PyObject *construct_from(PyTypeObject *cls, const Tuple &arguments) {
    PyObject *made = PyObject_CallObject(as_handle(cls).ptr(), arguments.ptr());
    if (!made) PyErr_Clear();
    return made;
}

Extra converts() {
    return extra([](Binding &binding) {
        Sources &sources = conversion_sources->find_or_add(binding.scope.ptr());
        if (sources.constructors.empty() && !sources.deferred)
            add_conversion(find_bound(binding.scope), from_constructor);
        binding.is_listed = true;
        binding.converts = true;
        sources.constructors.push_back(&binding);
    });
}

void defer_conversions(Handle cls) {
    conversion_sources->find_or_add(cls.ptr()).deferred = own_attribute(cls, "__init__").release();
    add_conversion(find_bound(cls), from_constructor);
}

void from_list(Handle cls) { add_conversion(find_bound(cls), from_structs); }

void starts_as(Handle cls, const std::type_info &head) {
    const Bound *bound = find_bound(head);
    std::vector<PyTypeObject *> &extensions = conversion_sources->find_or_add(class_of(bound)).extensions;
    if (extensions.empty()) add_conversion(bound, from_extension);
    extensions.push_back(as_type(cls));
}

void from_sequence(const std::type_info &cxx, std::size_t length) {
    const Bound *bound = find_bound(cxx);
    std::vector<std::size_t> &lengths = conversion_sources->find_or_add(class_of(bound)).lengths;
    if (lengths.empty()) add_conversion(bound, from_items);
    lengths.push_back(length);
}

BINDLINE_END()
