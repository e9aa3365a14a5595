// `sizeof`, `free`, `errno`, and the macros that are several arguments.
#include "bindline/memory/c-helpers.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/foreign-ties.hpp"
#include "bindline/lifetime/leaves.hpp"
#include "bindline/lifetime/resources.hpp"
#include "bindline/platform/system.hpp"
#include "bindline/values/characters.hpp"

#include <cstdlib>

BINDLINE_BEGIN(memory)

namespace {

Object size_of(Handle subject) {
    const Handle cls = PyType_Check(subject.ptr()) ? subject : type_of(subject);
    const bool is_handle = pointer_class() && PyType_IsSubtype(as_type(cls), pointer_class());
    if (is_handle && cls.is(as_handle(pointer_class()))) return integer_of(sizeof(void *));
    if (is_handle && !has_attribute(cls, "_bindline_size"))
        raise_error(PyExc_TypeError, "the headers do not tell the size of %s",
                    printed_text(cls.attr("__name__")).c_str());
    if (is_handle) return cls.attr("_bindline_size");
    for (const Handle each : Tuple(cls.attr("__mro__"))) {
        if (find_bound(each)) return integer_of(class_traits(as_type(each)).size);
    }
    return value_code("size_of")(subject);
}

// Whether the memory is plainly not a block of its own from `malloc`.
bool is_not_from_malloc(Handle wrapper) {
    const void *address = address_of(wrapper);
    if (!is_pointer(wrapper) && owns_its_object(wrapper)) return true;
    const Handle root = root_of(wrapper);
    const bool is_inside = !root.is(wrapper) && !is_pointer(root) && extent_of_memory(root).contains(address);
    const Ties *ties = find_ties(wrapper);
    return is_inside || (ties && ties->lent) || is_static_storage(address) || is_on_stack(address);
}

void free_text(Handle text) {
    void *address = PyLong_AsVoidPtr(text.attr("address").ptr());
    if (is_static_storage(address)) raise_error(PyExc_ValueError, "this text does not come from malloc");
    text.set_attr("address", integer_of(0));
    std::free(address);
}

void free_memory(Handle given) {
    if (given.is_none()) return;
    if (is_of_value_class(given, "Text")) return free_text(given);
    if (!is_wrapper(given))
        raise_error(PyExc_TypeError, "free takes what C has returned, not a %s", class_label(given).c_str());
    void *address = is_pointer(given) ? pointer_in(given).usable() : object_in(bound_of(given), given);
    if (is_not_from_malloc(given))
        raise_error(PyExc_ValueError, "this %s does not come from malloc", class_label(given).c_str());
    require_no_views(address);
    end_resource(address);
    end_foreign_ties(address);
    expire(given);
    std::free(address);
}

} // namespace

void define_sizeof(Handle module) {
    define(module, "sizeof", native([](Handle subject) { return size_of(subject); }));
}
void define_free(Handle module) {
    define(module, "free", native([](Handle given) { free_memory(given); }));
}
void define_get_errno(Handle module) {
    define(module, "get_errno", native([] { return integer_of(this_thread().saved_errno); }));
}

void define_set_errno(Handle module) {
    define(module, "set_errno", native([](Handle value) { this_thread().saved_errno = to_cxx<int>(value); }));
}

void define_spread(Handle module, const char *name, std::initializer_list<const char *> parts, bool is_called) {
    const List functions;
    for (const char *each : parts) functions.append(module.attr(each));
    const Object macro = value_code("spreading")(name, functions);
    define(module, name, is_called ? macro : macro());
}

BINDLINE_END()
