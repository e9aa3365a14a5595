// What a view needs of the C++ type of a container, or of an element, with that type erased.
#pragma once

#include "bindline/lifetime/objects.hpp"
#include "bindline/values/elements.hpp"

#include <vector>

BINDLINE_BEGIN(containers)

// A `plain` value crosses as a copy, and an `object` has a wrapper. A `choice` is an optional or a variant, and a `box`
// a `unique_ptr`.
enum class Form { plain, object, sequence, set, map, tuple, choice, box };

// Equal values have equal fingerprints, wherever they lie.
using Fingerprint = std::uint64_t;

Fingerprint mixed(Fingerprint first, Fingerprint second);
Fingerprint fingerprint_of_bytes(const void *start, std::size_t size);
Fingerprint fingerprint_of_object(const void *object, const Bound *bound, std::size_t size);
// False if the two differ in several fields, and agree in none but those that are zero or empty.
bool may_be_same_object(const void *one, const void *other, const Bound *bound);

class ValueType;

// A value inside a container. The address is null if there is none.
struct Item {
    void *address = nullptr;
    const ValueType *type = nullptr;
    // In a map or a set.
    const void *key = nullptr;
};

// The first element of a container, by which that is known after its other elements have changed.
struct Head {
    const void *address = nullptr;
    Fingerprint value = 0;
};

// One change to a container. Whatever may fail or run Python code is done before `prepare`, and the change after it.
class Change {
public:
    enum class Kind { put, insert, erase, assign };

    Change(Kind own, Handle given_key, Handle given_value) : kind(own), key(given_key), value(given_value) {}

    // Gives the position in a sequence. For a map, `replaced` is the entry that has the key.
    virtual std::size_t prepare(Item replaced = {}) = 0;

    const Kind kind;
    const Handle key;
    const Handle value;

protected:
    ~Change() = default;
};

// Each method is for the forms that its comment names.
class ValueType {
public:
    struct Traits {
        Form form = Form::plain;
        // Its elements are not all plain.
        bool has_nodes = false;
        // Its elements lie outside of it, so `displace` leaves them where they are.
        bool allocates = false;
        // It is a C array, whose objects C++ changes in place and never replaces.
        bool is_c_array = false;
        // Its plain values hold addresses, which lead to const objects or not, or hold copies of objects.
        bool points = false;
        bool leads_to_const = false;
        bool copies_objects = false;
        // What it is given may need other objects to stay alive, and holds `shared_ptr`s.
        bool may_keep = false;
        bool shares = false;
        // It can be indexed in constant time, and it can grow and shrink.
        bool is_indexed = false;
        bool is_resizable = false;
        // For a vector of numbers.
        Element numbers = untyped;
    };

    constexpr explicit ValueType(Traits own) : traits(own) {}

    // Any form.
    virtual Fingerprint fingerprint(void *value) const = 0;
    // Its address is null for an empty container, and for any other value.
    virtual Head head(void *value) const;
    // A plain value, or a container with no nodes: a copy of it all.
    virtual Object convert(void *value, Handle owner) const;
    // An object.
    virtual const ObjectType *object() const;
    virtual void destroy(void *copy) const;

    // A container. For a choice or a box, the one item is at the position that `chosen` gives.
    virtual std::size_t size(void *container) const;
    virtual std::size_t chosen(void *container) const;
    // Any but a map or a set, if it has nodes.
    virtual Item at(void *container, std::size_t position) const;
    // A sequence or a map that has nodes.
    virtual std::vector<Item> items(void *container) const;
    // A sequence with no nodes.
    virtual Object get(void *container, std::size_t position, Handle owner) const;
    // Of contiguous numbers, the first. Of any sequence, whether one more would move them all.
    virtual void *data(void *container) const;
    virtual bool is_full(void *container) const;

    // A map or a set. There is no item for a key of the wrong type.
    virtual Item find(void *container, Handle key) const;
    virtual Object convert_key(const void *key, Handle owner) const;
    virtual Fingerprint key_fingerprint(const void *key) const;

    // A sequence, a map or a set.
    virtual void change(void *container, Change &change) const;
    // Takes the elements out, where they stay at their addresses, and leaves copies. Null if they cannot be copied.
    virtual std::shared_ptr<void> displace(void *container) const;
    // A box: makes the wrapper of its object the owner.
    virtual void release(void *box) const;

    const Traits traits;

protected:
    // For keys that Python cannot make.
    Item find_by_equality(void *container, Handle key) const;

    ~ValueType() = default;
};

[[noreturn]] void refuse_change();
[[noreturn]] void refuse_element(Handle value);

BINDLINE_END()
