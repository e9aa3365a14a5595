// Fields whose Python value is a converted copy, and what makes a change to that copy reach C++.
#pragma once

#include "overrides.hpp"

namespace bindline BINDLINE_HIDDEN {

// `shallow`: only the container itself can be changed. `deep`: so can the copies that it holds.
enum class Live { no, shallow, deep };

BINDLINE_ONCE Handle field_code() {
    static Handle code;
    if (code) return code;
    const Handle globals = run_python("bindline.fields",
#include "fields.inc"
    );
    auto link = [](Handle wrapper, Object to) {
        if (owns_its_object(wrapper) && !is_shared_with_cxx(wrapper)) set_link(ties_of(wrapper), std::move(to));
    };
    auto link_of = [](Handle wrapper) { return find_ties(wrapper) && find_ties(wrapper)->link ? find_ties(wrapper)->link : none(); };
    auto reassign = [](Handle wrapper, Handle source) {
        // A view on what the object has allocated would dangle.
        const bool is_safe = Py_TYPE(wrapper.ptr()) == Py_TYPE(source.ptr()) && !ties_of(wrapper).has_far_views && storage_of(wrapper).start;
        if (is_safe && traits_of(wrapper).reassign) reassign_from(wrapper, source);
    };
    globals["native"] = simple_namespace(dict_of({{"link", native(link)}, {"link_of", native(link_of)}, {"reassign", native(reassign)}}));
    return code = globals;
}

// Replaces a getter and a setter with those whose values write through. The item functions may be `None`.
BINDLINE_ONCE void make_live(Object &get, Object &set, Live live, Handle read_item = none(), Handle change_item = none()) {
    if (live == Live::no) return;
    const Object accessors = field_code()["Accessors"](get, set, read_item, change_item, live == Live::deep);
    get = accessors.attr("get");
    if (!set.is_none()) set = accessors.attr("set");
}

template <class T> T element_from(Handle value) {
    Caster<T> caster;
    if (!caster.load(value, true) || (value.is_none() && has_identity<T>())) throw type_error("the container cannot hold this " + class_label(value));
    return cast_op<const T &>(caster);
}

// One element at a time, so that filling a container takes linear time.
enum class ItemUse { size, has, get, put, append, erase };

template <class T, template <class...> class Template> constexpr bool is_a = false;
template <template <class...> class Template, class... A> constexpr bool is_a<Template<A...>, Template> = true;

template <class C> constexpr bool is_map = is_a<C, std::map> || is_a<C, std::unordered_map>;
template <class C> constexpr bool is_set = is_a<C, std::set> || is_a<C, std::unordered_set>;
template <class C> constexpr bool has_items = is_map<C> || is_set<C> || is_a<C, std::vector> || is_a<C, std::deque>;

template <class C> Object use_item(C &container, ItemUse operation, Handle key, Handle value) {
    if (operation == ItemUse::size) return integer_of(container.size());
    if constexpr (is_set<C>) container.insert(element_from<typename C::key_type>(value));
    else if constexpr (is_map<C>) {
        using T = typename C::mapped_type;
        const auto wanted = element_from<typename C::key_type>(key);
        if (operation == ItemUse::has) return truth(container.count(wanted) > 0);
        if (operation == ItemUse::get) return to_object(container.at(wanted), Policy::copy);
        if (operation == ItemUse::erase) container.erase(wanted);
        else if constexpr (std::is_move_assignable_v<T>) container.insert_or_assign(wanted, element_from<T>(value));
        else container.emplace(wanted, (container.erase(wanted), element_from<T>(value)));
    } else if (operation == ItemUse::append) container.push_back(element_from<typename C::value_type>(value));
    else {
        const auto at = to_cxx<std::size_t>(key);
        if (at >= container.size()) throw index_error("index out of range");
        if (operation == ItemUse::get) return to_object(std::as_const(container)[at], Policy::copy);
        if (operation == ItemUse::erase) container.erase(container.begin() + std::ptrdiff_t(at));
        else container.at(at) = element_from<typename C::value_type>(value);
    }
    return none();
}
}  // namespace bindline
