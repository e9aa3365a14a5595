// Passes attributes on.
#include "bindline/classes/forwarding.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/types.hpp"

BINDLINE_BEGIN(classes)

namespace {

struct Forwarding {
    const char *arrow;
    Handle target;

    // C++ may not allow `->` on an empty holder, so a mere test for some other attribute must not call it.
    bool passes_on(Handle self, const std::string &name) const {
        return name.rfind("__", 0) != 0 && class_member(target, name.c_str()) &&
            !class_member(type_of(self), name.c_str());
    }

    Object follow(Handle self, const std::string &name) const {
        Object held = self.attr(arrow)();
        if (held.is_none())
            raise_error(PyExc_ValueError, "this %s is empty, and so has no '%s'", class_label(self).c_str(),
                        name.c_str());
        return held;
    }
};

} // namespace

void forward_members(Handle cls, const char *arrow, const std::type_info &target) {
    const Forwarding own{arrow, python_class_of(target)};
    method(cls, "__getattr__", [own, usual = attribute_or(cls, "__getattr__", Handle())](Handle self, Handle key) {
        const std::string name = printed_text(key);
        if (own.passes_on(self, name)) return own.follow(self, name).attr(name.c_str());
        return usual ? usual(self, key) : steal(PyObject_GenericGetAttr(self.ptr(), key.ptr()));
    });
    method(cls, "__setattr__", [own](Handle self, Handle key, Handle value) {
        const std::string name = printed_text(key);
        if (own.passes_on(self, name)) own.follow(self, name).set_attr(name.c_str(), value);
        else if (PyObject_GenericSetAttr(self.ptr(), key.ptr(), value.ptr()) < 0) throw_python_error();
    });
}

BINDLINE_END()
