// The methods `__copy__` and `__deepcopy__`.
#include "bindline/classes/copying.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/keeper.hpp"

BINDLINE_BEGIN(classes)

namespace {

// It runs as a binding, so that the copy constructor takes its turn among threads.
PyObject *copy_object(const Call &call, const FunctionRef &own, Frame &) {
    const Copying &how = *own.as<const Copying *>();
    const Bound *bound = bound_of(call.args[0]);
    const void *original = object_in(bound, call.args[0]);
    if (how.is_whole && !how.is_whole(original)) {
        raise_error(PyExc_TypeError, "this object cannot be copied: its class is not bound, and derives from %s",
                    cxx_name(cxx_type(bound)).c_str());
    }
    return wrap_new(bound, how.copy(original)).release().ptr();
}

Object copy_with(Handle copier, Handle cls, Handle self) {
    if (!type_of(self).is(cls))
        raise_error(PyExc_TypeError, "a %s cannot be copied: only its base %s can", class_label(self).c_str(),
                    printed_text(cls.attr("__name__")).c_str());
    Object result = copier(self);
    // The copy holds the same pointers as the original, so it needs the same objects.
    Keeper(result).inherit(self, false);
    return result;
}

} // namespace

void define_copy(Handle cls, const Copying &how) {
    static constexpr TypeText types[] = {Described<Caster<Handle>>::text, Described<Caster<Handle>>::text};
    const Object copier = function_of({copy_object, FunctionRef(&how), types, 1}, {});
    method(cls, "__copy__", [copier, cls](Handle self) { return copy_with(copier, cls, self); });
    method(cls, "__deepcopy__", [copier, cls](Handle self, Handle) { return copy_with(copier, cls, self); });
    class_traits(as_type(cls)).reassign = how.reassign;
}

BINDLINE_END()
