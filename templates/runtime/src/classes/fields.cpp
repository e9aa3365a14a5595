// Makes the properties of fields.
#include "bindline/classes/fields.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/dispatch/properties.hpp"
#include "bindline/lifetime/effects.hpp"

BINDLINE_BEGIN(classes)

namespace {

struct FieldPlace {
    const Bound *owner;
    std::ptrdiff_t offset;
};

struct NamedNumber {
    const char *name;
    NumberField field;
};

// By class.
AddressMap<NamedNumber> &number_fields() {
    static auto *const all = new AddressMap<NamedNumber>;
    return *all;
}

constexpr TypeText any_type = Described<Caster<Handle>>::text;
constexpr TypeText no_type = Described<Caster<Nothing>>::text;

Extra getter_attribute(const FieldType &type) {
    if (!type.is_object) return Policy::copy;
    return type.is_const ? const_view<0>() : member_view<0>();
}

} // namespace

void *field_in(const Call &call, const FunctionRef &place) {
    auto own = place.as<FieldPlace>();
    void *object = nullptr;
    if (!load_object(own.owner, call.args[0], false, object) || !object) throw_null_reference();
    return static_cast<char *>(object) + own.offset;
}

NumberField number_field(Handle cls, const char *name) {
    const NamedNumber *found =
        number_fields().find(cls.ptr(), [name](const NamedNumber *each) { return std::strcmp(each->name, name) == 0; });
    return found ? found->field : NumberField();
}

void define_field(Handle cls, const char *name, const std::type_info &owner, std::ptrdiff_t offset,
                  const FieldType &type, const char *doc) {
    const FunctionRef place(FieldPlace{find_bound(owner), offset});
    if (type.store && find_bound(owner) == find_bound(cls))
        number_fields().insert(cls.ptr(), new NamedNumber{name, {offset, type.store}});
    // The getter has the first two, and the setter all three.
    const auto *types = new TypeText[3]{any_type, type.text, no_type};
    const Object get = function_of({type.get, place, types, 1}, {getter_attribute(type), on_field()});
    const Object set = type.set ? function_of({type.set, place, types, 2}, {writes<0>()}) : none();
    if (type.set && type.is_inert) on_field().use_on(*bindings_of(set));
    label_setter(set, name);
    define_property(cls, name, get, set, doc);
}

BINDLINE_END()
