// Finds the thunk for a callable, and gives those that C is done with to other callables.
//
// C gives no sign of when it is done with a function pointer. So a thunk's code is never freed, and unless its function
// is `passing`, the thunk stays with its callable for good.
#include "bindline/callbacks/function-pointers.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/natives.hpp"

#include <list>

BINDLINE_BEGIN(callbacks)

namespace {

using MakeThunk = void *(*)(const Thunk &);

// A thunk that C is done with stays as it is until this many others of its signature are too.
constexpr std::size_t most_idle_thunks = 64;

struct KnownThunk {
    Thunk thunk;
    void *address = nullptr;
    Object key;
    // The calls that have been given it, and have not ended in a way that shows that they are done with it.
    std::size_t users = 0;
    // The thunk's count of calls when the last of those ended.
    std::size_t calls_when_idle = 0;
};

// Of one signature.
struct Thunks {
    // To a capsule of the `KnownThunk`.
    Object by_key = dict_of();
    // Oldest first.
    std::list<KnownThunk *> idle;
    CallsPython counted;
};

Thunks &thunks_of(MakeThunk make) {
    static auto *const all = new AddressMap<Thunks>;
    return all->find_or_add(reinterpret_cast<const void *>(make));
}

struct PassingCallbacks final : CallStep {
    // By position: whether that is sure.
    std::map<std::size_t, bool> positions;
};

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

// Null unless enough are idle.
KnownThunk *take_idle_thunk(Thunks &thunks) {
    while (thunks.idle.size() >= most_idle_thunks) {
        KnownThunk *oldest = thunks.idle.front();
        thunks.idle.pop_front();
        if (oldest->thunk.calls == oldest->calls_when_idle) {
            PyDict_DelItem(thunks.by_key.ptr(), oldest->key.ptr());
            return oldest;
        }
        // C has called it since, and so has kept it after all.
        ++oldest->users;
    }
    return nullptr;
}

KnownThunk &find_thunk(Handle callable, MakeThunk make) {
    Thunks &thunks = thunks_of(make);
    const TextLengths lengths = loading_text_lengths();
    const Object key = thunk_key(callable, lengths);
    if (const Handle found = PyDict_GetItem(thunks.by_key.ptr(), key.ptr())) {
        auto &known = in_capsule<KnownThunk>(found);
        if (known.users++ == 0) thunks.idle.remove(&known);
        return known;
    }
    KnownThunk *known = take_idle_thunk(thunks);
    if (!known) {
        auto made = std::make_unique<KnownThunk>();
        made->address = make(made->thunk);
        known = made.release();
    }
    known->key = key;
    known->users = 1;
    thunks.by_key.set_item(key, capsule_of(known));
    // Dropping the earlier callable may run any code, so that comes last.
    const Thunk earlier = std::exchange(known->thunk, Thunk{share(callable), lengths, {}, {}});
    return *known;
}

void release_after_call(KnownThunk &known, MakeThunk make) {
    Frame *frame = loading_frame();
    const auto *own = frame && frame->call ? find_step<PassingCallbacks>(binding_of(*frame->call)) : nullptr;
    if (!own || own->positions.count(frame->loading) == 0) return;
    const bool surely = own->positions.at(frame->loading);
    frame->note().finishers.push_back(native([&known, make, surely, before = known.thunk.calls] {
        if ((!surely && known.thunk.calls == before) || --known.users > 0) return;
        known.calls_when_idle = known.thunk.calls;
        thunks_of(make).idle.push_back(&known);
    }));
}

void *thunk_for(Handle callable, MakeThunk make) {
    KnownThunk &known = find_thunk(callable, make);
    join_groups(known.thunk.group, group_for_callable());
    release_after_call(known, make);
    return known.address;
}

} // namespace

Extra passing_at(std::size_t position, bool surely) {
    return extra(
        [position, surely](Binding &binding) { step_of<PassingCallbacks>(binding).positions[position] = surely; });
}

bool load_function(Handle source, bool convert, void *(*make)(const Thunk &), void *&address) {
    if (source.is_none()) return convert;
    if (is_pointer(source)) address = pointer_in(source).usable();
    else if (make && PyCallable_Check(source.ptr())) address = thunk_for(source, make);
    else return false;
    return true;
}

BINDLINE_END()
