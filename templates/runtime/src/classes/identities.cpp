// Keeps a weak table of wrappers for each handle class.
#include "bindline/classes/identities.hpp"
#include "bindline/lifetime/wrappers.hpp"

BINDLINE_BEGIN(classes)

namespace {

constexpr const char *identities_name = "_bindline_identities";

struct Identities {
    const Bound *bound;
    Object (*key_of)(void *);
    Object wrappers = module_named("weakref").attr("WeakValueDictionary")();

    Object key(Handle wrapper) const { return key_of(object_in(bound, wrapper)); }
};

class Identifying final : public CallStep {
public:
    void finish(const Frame &frame, Handle result) const override {
        if (result) identified(frame.call->callee.scope, frame.call->args[0]);
    }
};

} // namespace

void identify_by(Handle cls, Object (*key_of)(void *)) {
    define(cls, identities_name, capsule_owning(new Identities{find_bound(cls), key_of}));
}

Object identity_at(const void *object, std::initializer_list<std::pair<std::size_t, std::size_t>> parts) {
    std::string bytes;
    for (const auto &[offset, size] : parts) bytes.append(static_cast<const char *>(object) + offset, size);
    return bytes_of(bytes);
}

Object identified(Handle cls, Handle wrapper) {
    // A constant may be converted before its class is complete.
    const Object table = class_member(cls, identities_name);
    if (!table) return share(wrapper);
    const Identities &identities = in_capsule<Identities>(table);
    const Object key = identities.key(wrapper);
    Object known = identities.wrappers.attr("get")(key);
    // That one may have been given to C++, or been made to stand for something else.
    if (!known.is_none() && storage_of(known).start && identities.key(known).equal(key)) return known;
    identities.wrappers.set_item(key, wrapper);
    return share(wrapper);
}

Extra identifies() {
    return extra([](Binding &binding) { binding.steps.emplace_back(new Identifying); });
}

BINDLINE_END()
