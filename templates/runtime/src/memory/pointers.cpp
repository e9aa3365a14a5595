// Wraps and unwraps pointers, and keeps the table of user data.
#include "bindline/memory/pointers.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(memory)

namespace {

// The memory behind an address that stands for an object, in case the library takes it for memory after all.
constexpr std::size_t user_data_bytes = 64;

struct UserObjects {
    // Each has a count that is never given back.
    AddressMap<PyObject> by_address;
    AddressMap<char> by_object;
};
Shared<UserObjects> user_objects("user data", Sharing::same_library);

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
    if (PyObject *given = !cls && pointer.is_void() ? user_objects->by_address.find(pointer.address) : nullptr)
        return share(given);
    return (cls ? cls : as_handle(pointer_class()))(capsule_of(&pointer));
}

Object with_count(Object made, std::size_t count) {
    if (is_pointer(made)) pointer_in(made).count = count;
    else if (is_wrapper(made) && !owns_its_object(made)) ties_of(made).count = count;
    return made;
}

void *user_address(Handle object) {
    if (void *known = user_objects->by_object.find(object.ptr())) return known;
    const void *own = is_wrapper(object) ? address_of(object) : nullptr;
    char *address = own ? static_cast<char *>(const_cast<void *>(own)) : new char[user_data_bytes]();
    user_objects->by_object.insert(object.inc_ref().ptr(), address);
    if (!user_objects->by_address.find(address)) set_user_data(address, object);
    return address;
}

void set_user_data(const void *address, Handle object) {
    const Object before = take(user_objects->by_address.find(address));
    if (before) user_objects->by_address.erase(address, before.ptr());
    user_objects->by_address.insert(address, object.inc_ref().ptr());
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
