// What a type does for a method that is not for its form, and the fingerprints of objects.
#include "bindline/containers/standard-types.hpp"

#include <algorithm>

BINDLINE_BEGIN(containers)

namespace {

Fingerprint fingerprint_of_field(const void *object, const FieldLayout &field) {
    const char *start = static_cast<const char *>(object) + field.offset;
    if (field.element.kind == 's') return fingerprint_of(*reinterpret_cast<const std::string *>(start));
    return fingerprint_of_bytes(start, field.element.size * field.count);
}

// Zero, null or empty, as it is in many objects that have nothing to do with each other.
bool is_blank(const void *object, const FieldLayout &field) {
    const char *start = static_cast<const char *>(object) + field.offset;
    if (field.element.kind == 's') return reinterpret_cast<const std::string *>(start)->empty();
    return std::all_of(start, start + field.element.size * field.count, [](char each) { return each == 0; });
}

} // namespace

Fingerprint mixed(Fingerprint first, Fingerprint second) {
    const Fingerprint product = (first ^ second ^ (first << 29)) * 0x9e3779b97f4a7c15U + second;
    return product ^ (product >> 32);
}

// A thread of the library may be writing the bytes.
BINDLINE_NO_SANITIZE("thread") Fingerprint fingerprint_of_bytes(const void *start, std::size_t size) {
    Fingerprint all = size;
    for (std::size_t at = 0; at < size; at += sizeof(Fingerprint)) {
        Fingerprint word = 0;
        std::memcpy(&word, static_cast<const char *>(start) + at, std::min(sizeof word, size - at));
        all = mixed(all, word);
    }
    return all;
}

Fingerprint fingerprint_of_object(const void *object, const Bound *bound, std::size_t size) {
    const std::vector<FieldLayout> &fields = class_traits(class_of(bound)).fields;
    Fingerprint all = fields.empty() ? fingerprint_of_bytes(object, size) : 0;
    for (const FieldLayout &field : fields) all = mixed(all, fingerprint_of_field(object, field));
    return all;
}

bool may_be_same_object(const void *one, const void *other, const Bound *bound) {
    std::size_t changed = 0;
    for (const FieldLayout &field : class_traits(class_of(bound)).fields) {
        if (fingerprint_of_field(one, field) != fingerprint_of_field(other, field)) ++changed;
        else if (!is_blank(one, field)) return true;
    }
    return changed < 2;
}

Head ValueType::head(void *) const { return {}; }
Object ValueType::convert(void *, Handle) const { return {}; }
const ObjectType *ValueType::object() const { return nullptr; }
void ValueType::destroy(void *) const {}
std::size_t ValueType::size(void *) const { return 1; }
std::size_t ValueType::chosen(void *) const { return 0; }
Item ValueType::at(void *, std::size_t) const { return {}; }
std::vector<Item> ValueType::items(void *) const { return {}; }
Object ValueType::get(void *, std::size_t, Handle) const { return {}; }
void *ValueType::data(void *) const { return nullptr; }
bool ValueType::is_full(void *) const { return false; }
Item ValueType::find(void *, Handle) const { return {}; }
Object ValueType::convert_key(const void *, Handle) const { return {}; }
Fingerprint ValueType::key_fingerprint(const void *) const { return 0; }
void ValueType::change(void *, Change &) const { refuse_change(); }
std::shared_ptr<void> ValueType::displace(void *) const { return {}; }
void ValueType::release(void *) const {}

Item ValueType::find_by_equality(void *container, Handle key) const {
    for (const Item each : items(container)) {
        if (convert_key(each.key, Handle()).equal(key)) return each;
    }
    return {};
}

Fingerprint SmallType::fingerprint(void *container) const {
    if (traits.form == Form::box) return std::uintptr_t(at(container, 0).address);
    Fingerprint all = chosen(container);
    for (std::size_t position = 0; position < size(container); ++position) {
        const Item item = at(container, position);
        if (item.address) all = mixed(all, item.type->fingerprint(item.address));
    }
    return all;
}

void refuse_change() { raise_error(PyExc_TypeError, "this container is read-only in C++; change a copy of it"); }

void refuse_element(Handle value) {
    raise_error(PyExc_TypeError, "the container cannot hold this %s", class_label(value).c_str());
}

BINDLINE_END()
