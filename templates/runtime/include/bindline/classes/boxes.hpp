// The classes of bindline's own whose `value` C++ changes, since Python cannot pass a number or a string by reference.
#pragma once

#include "bindline/classes/fields.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/lifetime/bound-classes.hpp"

BINDLINE_BEGIN(classes)

template <class Box> void define_box(Handle scope, const char *name) {
    using T = decltype(Box::value);
    const Handle cls = define_class<Box, void>(scope, name, runtime_digest, 0, "Holds a value that C++ changes.");
    add_constructor(cls, "__init__", target(+[](Unbuilt self, T value) { self.own(new Box{std::move(value)}); }),
                    {arg("v", T{})});
    field<true, false>(cls, "value", &Box::value, "");
    method(cls, "__repr__", [name](Handle self) { return formatted("{}({!r})", name, self.attr("value")); });
}

BINDLINE_END()
