// Wraps and unwraps pointers, and keeps the table of user data.
#include "bindline/memory/pointers.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/memory/passing.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(memory)

namespace {

// The memory behind an address that stands for an object, in case the library takes it for memory after all.
constexpr std::size_t user_data_bytes = 64;

struct UserObject : Reusable {
    Object object;
    void *address = nullptr;
    // A bound object needs none, since it has an address of its own.
    std::unique_ptr<char[]> memory;
};

struct UserObjects {
    AddressMap<UserObject> by_address;
    AddressMap<UserObject> by_object;
    IdleList idle;
};

Shared<UserObjects> user_objects("user data", Sharing::same_library);

// Several arrays may start at one address, which then stands for the one that was given last.
void move_to(UserObject &entry, void *memory) {
    if (entry.address) user_objects->by_address.erase(entry.address, &entry);
    if (UserObject *other = user_objects->by_address.find(memory)) user_objects->by_address.erase(memory, other);
    entry.address = memory;
    user_objects->by_address.insert(memory, &entry);
}

UserObject &add_user_object(Handle object) {
    auto *entry = static_cast<UserObject *>(user_objects->idle.take_oldest());
    if (entry) {
        user_objects->by_object.erase(entry->object.ptr(), entry);
        user_objects->by_address.erase(entry->address, entry);
        // Dropping it may run any code, so that waits for the end of the call.
        stand_in(entry->object);
    } else {
        entry = new UserObject;
    }
    entry->object = share(object);
    entry->address = is_wrapper(object) ? const_cast<void *>(address_of(object)) : nullptr;
    if (!entry->address && !entry->memory) entry->memory = std::make_unique<char[]>(user_data_bytes);
    if (!entry->address) entry->address = entry->memory.get();
    user_objects->by_object.insert(object.ptr(), entry);
    if (!user_objects->by_address.find(entry->address)) user_objects->by_address.insert(entry->address, entry);
    return *entry;
}

struct BinaryResult final : CallStep {
    void finish(const Frame &, Handle result) const override {
        if (result && is_pointer(result)) pointer_in(result).is_binary = true;
    }
};

} // namespace

Extra gives_binary() {
    return extra([](Binding &binding) { step_of<BinaryResult>(binding); });
}

Object wrap_pointer(const Pointer &pointer, Handle cls) {
    if (!pointer.address) return none();
    if (const UserObject *given =
            !cls && pointer.is_void() ? user_objects->by_address.find(pointer.address) : nullptr) {
        ++given->uses;
        return given->object;
    }
    return (cls ? cls : as_handle(pointer_class()))(capsule_of(&pointer));
}

Object with_count(Object made, std::size_t count) {
    if (is_pointer(made)) pointer_in(made).count = count;
    else if (is_wrapper(made) && !owns_its_object(made)) ties_of(made).count = count;
    return made;
}

void *user_address(Handle object, void *memory) {
    UserObject *known = user_objects->by_object.find(object.ptr());
    UserObject &entry = known ? *known : add_user_object(object);
    if (memory) move_to(entry, memory);
    user_objects->idle.give_to_call(entry);
    if (is_wrapper(object)) mark_kept(object);
    return entry.address;
}

void set_user_data(const void *address, Handle object) {
    user_objects->by_address.find_or_add(address).object = share(object);
}

bool load_handle(Handle source, bool convert, Handle cls, void *&address) {
    address = nullptr;
    if (source.is_none()) return convert;
    // As in C, a `void *` converts to any pointer.
    const bool is_void = convert && is_plain_pointer(source) && pointer_in(source).is_void();
    if (!is_void && !PyObject_TypeCheck(source.ptr(), as_type(cls)) && !twin_class_of(source, as_type(cls)))
        return false;
    address = pointer_in(source).usable();
    return true;
}

Object wrap_handle(const void *address, Handle cls) {
    return wrap_pointer({const_cast<void *>(address), untyped, true}, cls);
}

BINDLINE_END()
