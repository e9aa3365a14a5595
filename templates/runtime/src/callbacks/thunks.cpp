// Finds the thunk for a callable, and gives those that C is done with to other callables.
#include "bindline/callbacks/function-pointers.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/natives.hpp"

BINDLINE_BEGIN(callbacks)

namespace {

using MakeThunk = void *(*)(const Thunk &);

struct KnownThunk : Thunk {
    void *address = nullptr;
    Object key;
};

// Of one signature.
struct Thunks {
    // To a capsule of the `KnownThunk`.
    Object by_key = dict_of();
    IdleList idle;
    CallsPython counted;
};

Thunks &thunks_of(MakeThunk make) {
    static auto *const all = new AddressMap<Thunks>;
    return all->find_or_add(reinterpret_cast<const void *>(make));
}

// What stays the same when a callable is looked up again. A bound method is a new object each time.
Tuple callable_identity(Handle callable) {
    const bool is_bound =
        PyCFunction_Check(callable.ptr()) || is_instance(callable, module_named("types").attr("MethodType"));
    if (!is_bound) return tuple_of(std::uintptr_t(callable.ptr()));
    // Their hash is made of the addresses of the function and the object.
    const Py_hash_t hash = PyObject_Hash(callable.ptr());
    PyErr_Clear();
    return tuple_of(std::uintptr_t(attribute_or(callable, "__self__", Handle()).ptr()), hash);
}

Object thunk_key(Handle callable, const TextLengths &lengths) {
    const List parts;
    parts.append(callable_identity(callable));
    for (const TextLength each : lengths) parts.append(tuple_of(each.text, each.length));
    return Tuple(Handle(parts));
}

KnownThunk &find_thunk(Thunks &thunks, Handle callable, MakeThunk make) {
    const TextLengths lengths = loading_text_lengths();
    const Object key = thunk_key(callable, lengths);
    if (const Handle found = PyDict_GetItem(thunks.by_key.ptr(), key.ptr())) return in_capsule<KnownThunk>(found);
    auto *known = static_cast<KnownThunk *>(thunks.idle.take_oldest());
    if (known) {
        PyDict_DelItem(thunks.by_key.ptr(), known->key.ptr());
    } else {
        auto made = std::make_unique<KnownThunk>();
        made->address = make(*made);
        known = made.release();
    }
    // Dropping the earlier callable may run any code, so that waits for the end of the call.
    if (known->function) stand_in(known->function);
    static_cast<Thunk &>(*known) = Thunk{{}, share(callable), lengths, {}, {}};
    known->key = key;
    thunks.by_key.set_item(key, capsule_of(known));
    return *known;
}

void *thunk_for(Handle callable, MakeThunk make) {
    Thunks &thunks = thunks_of(make);
    KnownThunk &known = find_thunk(thunks, callable, make);
    join_groups(known.group, group_for_callable());
    thunks.idle.give_to_call(known);
    return known.address;
}

} // namespace

bool load_function(Handle source, bool convert, void *(*make)(const Thunk &), void *&address) {
    // C's headers often name the null callback by a macro for 0.
    if (source.is_none() || (PyLong_CheckExact(source.ptr()) && !PyObject_IsTrue(source.ptr()))) return convert;
    if (is_pointer(source)) address = pointer_in(source).usable();
    else if (make && PyCallable_Check(source.ptr())) address = thunk_for(source, make);
    else return false;
    return true;
}

BINDLINE_END()
