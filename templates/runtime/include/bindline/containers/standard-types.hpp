// The `ValueType` of each standard container, and of what it holds. With `Writable`, Python can make the elements.
#pragma once

#include "bindline/containers/value-types.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/smart-pointers.hpp"
#include "bindline/memory/references.hpp"
#include "bindline/values/mappings.hpp"
#include "bindline/values/variants.hpp"

#include <iterator>
#include <valarray>

BINDLINE_BEGIN(containers)

template <class T, bool Writable> struct TypeOf;

template <class T, bool Writable> inline constexpr typename TypeOf<T, Writable>::type value_type{};

template <class T> constexpr bool has_node = TypeOf<T, false>::form != Form::plain;

template <bool Writable, class T> Item item_for(T &value, const void *key = nullptr) {
    return {const_cast<std::remove_cv_t<T> *>(std::addressof(value)), &value_type<T, Writable>, key};
}

template <class T> Fingerprint fingerprint_of(const T &value) {
    if constexpr (has_node<T>) return value_type<T, false>.fingerprint(const_cast<T *>(std::addressof(value)));
    else if constexpr (std::is_floating_point_v<T>) return std::hash<T>()(value);
    else if constexpr (std::is_scalar_v<T>) return fingerprint_of_bytes(&value, sizeof(T));
    else if constexpr (std::is_same_v<T, std::string>) return fingerprint_of_bytes(value.data(), value.size());
    else return 0;
}

// Whether `Test` holds of the type, or of one that it is made of.
template <template <class> class Test, class T> constexpr bool holds_within = Test<T>::value;
template <template <class> class Test, class T> constexpr bool holds_within<Test, const T> = holds_within<Test, T>;
template <template <class> class Test, class T, std::size_t N>
constexpr bool holds_within<Test, std::array<T, N>> = holds_within<Test, T>;
template <template <class> class Test, template <class...> class Template, class... A>
constexpr bool holds_within<Test, Template<A...>> = Test<Template<A...>>::value || (holds_within<Test, A> || ...);

template <class T>
struct IsAddress : std::bool_constant<std::is_pointer_v<T> || is_a<T, std::reference_wrapper> ||
                                      std::is_same_v<T, std::string_view>> {};
template <class T> struct IsObject : std::bool_constant<std::is_class_v<T> || std::is_union_v<T>> {};
template <class T> struct IsShared : std::bool_constant<is_a<T, std::shared_ptr>> {};
template <class T> struct LeadsToConst : std::false_type {};
template <class T> struct LeadsToConst<const T *> : std::is_class<T> {};
template <class T> struct LeadsToConst<std::shared_ptr<const T>> : std::true_type {};

template <class... T> constexpr ValueType::Traits traits_for(Form form) {
    ValueType::Traits traits;
    traits.form = form;
    traits.points = (holds_within<IsAddress, T> || ...);
    traits.leads_to_const = (holds_within<LeadsToConst, T> || ...);
    traits.copies_objects = (has_wrapper<std::remove_cv_t<T>> || ...);
    traits.may_keep = traits.points || ((IsObject<T>::value && !std::is_same_v<const T, const std::string>) || ...);
    traits.shares = (holds_within<IsShared, T> || ...);
    return traits;
}

template <class T> Object plain_object(const T &value, Handle owner) {
    return to_object(value, holds_within<IsAddress, T> ? Policy::reference : Policy::copy, owner);
}

template <class T> T element_from(Handle value) {
    Caster<T> caster;
    if (!load_value<T>(caster, value, true)) refuse_element(value);
    return cast_op<T>(std::move(caster));
}

template <class C> std::shared_ptr<void> take_elements(void *container) {
    C &own = *static_cast<C *>(container);
    C copy = own;
    auto *taken = new C(std::move(own));
    own = std::move(copy);
    return {taken, [](void *held) { delete static_cast<C *>(held); }};
}

template <class T> struct PlainType final : ValueType {
    constexpr PlainType() : ValueType(traits_for<T>(Form::plain)) {}
    Fingerprint fingerprint(void *value) const override { return fingerprint_of(*static_cast<const T *>(value)); }
    Object convert(void *value, Handle owner) const override {
        return plain_object(*static_cast<const T *>(value), owner);
    }
};

template <class T> struct BoundType final : ValueType {
    constexpr BoundType() : ValueType({Form::object}) {}
    Fingerprint fingerprint(void *value) const override {
        return fingerprint_of_object(value, bound_type<T>(), sizeof(T));
    }
    const ObjectType *object() const override { return &object_type<T>; }

    void destroy([[maybe_unused]] void *copy) const override {
        if constexpr (is_destructible<T>) delete_object<T>(copy);
    }
};

// The fingerprint of a container comes from no more than this many elements.
inline constexpr std::size_t most_fingerprinted = 8;

template <class C, class T, bool Writable> struct SequenceType final : ValueType {
    static constexpr bool is_c_array = std::is_array_v<C>;
    static constexpr bool is_vector = is_a<C, std::vector>;
    static constexpr bool is_resizable = is_vector || is_a<C, std::deque> || is_a<C, std::list>;
    static constexpr bool is_contiguous = is_plain_number<T> && !is_a<C, std::deque> && !is_a<C, std::list>;

    static constexpr Traits own_traits() {
        Traits made = traits_for<std::remove_all_extents_t<T>>(Form::sequence);
        made.has_nodes = has_node<T>;
        made.allocates = is_resizable || is_a<C, std::valarray>;
        made.is_c_array = is_c_array;
        made.is_indexed = !is_a<C, std::list>;
        made.is_resizable = is_resizable;
        if (is_contiguous) made.numbers = element_of<T>();
        return made;
    }

    constexpr SequenceType() : ValueType(own_traits()) {}

    static C &of(void *container) { return *static_cast<C *>(container); }

    static std::size_t length(const C &own) { return std::size(own); }

    // A linked list is walked from its nearer end.
    static auto place(C &own, std::size_t position) {
        if (position <= length(own) / 2) return std::next(std::begin(own), std::ptrdiff_t(position));
        return std::prev(std::end(own), std::ptrdiff_t(length(own) - position));
    }

    std::size_t size(void *container) const override { return length(of(container)); }

    Fingerprint fingerprint(void *container) const override {
        Fingerprint all = size(container);
        for (std::size_t at = 0; at < std::min(size(container), most_fingerprinted); ++at)
            all = mixed(all, fingerprint_of<T>(*place(of(container), at)));
        return all;
    }

    Head head([[maybe_unused]] void *container) const override {
        if constexpr (std::is_same_v<T, bool>) return {};
        else
            return size(container) > 0
                ? Head{std::addressof(*place(of(container), 0)), fingerprint_of(*place(of(container), 0))}
                : Head();
    }

    Object convert([[maybe_unused]] void *container, [[maybe_unused]] Handle owner) const override {
        if constexpr (has_node<T> || is_c_array) return {};
        else return plain_object(of(container), owner);
    }

    Object get([[maybe_unused]] void *container, [[maybe_unused]] std::size_t position,
               [[maybe_unused]] Handle owner) const override {
        if constexpr (has_node<T>) return {};
        else if constexpr (is_c_array) return to_python(of(container)[position]);
        else return plain_object<T>(*place(of(container), position), owner);
    }

    Item at([[maybe_unused]] void *container, [[maybe_unused]] std::size_t position) const override {
        if constexpr (has_node<T>) return item_for<Writable>(*place(of(container), position));
        else return {};
    }

    std::vector<Item> items([[maybe_unused]] void *container) const override {
        std::vector<Item> all;
        if constexpr (has_node<T>) {
            for (T &each : of(container)) all.push_back(item_for<Writable>(each));
        }
        return all;
    }

    void *data([[maybe_unused]] void *container) const override {
        if constexpr (is_contiguous) return size(container) > 0 ? &of(container)[0] : nullptr;
        else return nullptr;
    }

    bool is_full([[maybe_unused]] void *container) const override {
        if constexpr (is_vector) return of(container).size() == of(container).capacity();
        else return false;
    }

    std::shared_ptr<void> displace([[maybe_unused]] void *container) const override {
        if constexpr (Writable && own_traits().allocates) return take_elements<C>(container);
        else return {};
    }

    void change([[maybe_unused]] void *container, [[maybe_unused]] Change &change) const override {
        if constexpr (!Writable || std::is_array_v<T>) refuse_change();
        else if (change.kind == Change::Kind::assign) assign(of(container), change);
        else if (change.kind == Change::Kind::put) put(of(container), change);
        else if constexpr (is_resizable) resize(of(container), change);
    }

private:
    static void assign(C &own, Change &change) {
        auto loaded = element_from<std::conditional_t<is_c_array, std::vector<T>, C>>(change.value);
        if constexpr (is_c_array) {
            if (loaded.size() != length(own)) refuse_element(change.value);
            change.prepare();
            std::copy(loaded.begin(), loaded.end(), std::begin(own));
        } else {
            change.prepare();
            own = std::move(loaded);
        }
    }

    static void put(C &own, Change &change) {
        T element = element_from<T>(change.value);
        const std::size_t position = change.prepare();
        *place(own, position) = std::move(element);
    }

    static void resize(C &own, Change &change) {
        if (change.kind == Change::Kind::erase) {
            const std::size_t position = change.prepare();
            own.erase(place(own, position));
            return;
        }
        T element = element_from<T>(change.value);
        const std::size_t position = change.prepare();
        own.insert(place(own, position), std::move(element));
    }
};

// A map, or with `void` for `V` a set.
template <class C, class V, bool Writable> struct KeyedType final : ValueType {
    using K = typename C::key_type;
    static constexpr bool is_set = std::is_void_v<V>;
    using Mapped = std::conditional_t<is_set, const K, V>;

    static constexpr Traits own_traits() {
        Traits made = traits_for<K, Mapped>(is_set ? Form::set : Form::map);
        made.has_nodes = has_node<Mapped>;
        made.allocates = true;
        return made;
    }

    constexpr KeyedType() : ValueType(own_traits()) {}

    static C &of(void *container) { return *static_cast<C *>(container); }

    static Item item(typename C::iterator entry) {
        if constexpr (is_set) return item_for<false>(*entry, std::addressof(*entry));
        else return item_for<Writable>(entry->second, std::addressof(entry->first));
    }

    std::size_t size(void *container) const override { return of(container).size(); }

    Fingerprint fingerprint(void *container) const override {
        if (size(container) > most_fingerprinted) return size(container);
        // A sum, since the order of a hash table may differ in its copy.
        Fingerprint all = 0;
        for (const Item each : items(container))
            all += mixed(key_fingerprint(each.key), each.type->fingerprint(each.address));
        return all;
    }

    Object convert([[maybe_unused]] void *container, [[maybe_unused]] Handle owner) const override {
        if constexpr (has_node<Mapped>) return {};
        else return plain_object(of(container), owner);
    }

    std::vector<Item> items(void *container) const override {
        std::vector<Item> all;
        for (auto entry = of(container).begin(); entry != of(container).end(); ++entry) all.push_back(item(entry));
        return all;
    }

    Item find([[maybe_unused]] void *container, [[maybe_unused]] Handle key) const override {
        if constexpr (Writable || std::is_scalar_v<K> || std::is_same_v<K, std::string>) {
            Caster<K> caster;
            if (!load_value<K>(caster, key, true)) return {};
            const auto entry = of(container).find(cast_op<K>(std::move(caster)));
            return entry == of(container).end() ? Item() : item(entry);
        } else {
            return find_by_equality(container, key);
        }
    }

    Object convert_key(const void *key, Handle owner) const override {
        return plain_object(*static_cast<const K *>(key), owner);
    }
    Fingerprint key_fingerprint(const void *key) const override { return fingerprint_of(*static_cast<const K *>(key)); }

    std::shared_ptr<void> displace([[maybe_unused]] void *container) const override {
        if constexpr (Writable) return take_elements<C>(container);
        else return {};
    }

    void change([[maybe_unused]] void *container, [[maybe_unused]] Change &change) const override {
        if constexpr (!Writable) {
            refuse_change();
        } else if (change.kind == Change::Kind::assign) {
            C loaded = element_from<C>(change.value);
            change.prepare();
            of(container) = std::move(loaded);
        } else {
            change_entry(of(container), change);
        }
    }

private:
    static void prepare_for(C &own, const K &key, Change &change) {
        const auto entry = own.find(key);
        change.prepare(entry == own.end() ? Item() : item(entry));
    }

    static void change_entry(C &own, Change &change) {
        K key = element_from<K>(change.key);
        if (change.kind == Change::Kind::erase) {
            prepare_for(own, key, change);
            own.erase(key);
        } else if constexpr (is_set) {
            change.prepare();
            own.insert(std::move(key));
        } else {
            V value = element_from<V>(change.value);
            prepare_for(own, key, change);
            if constexpr (std::is_move_assignable_v<V>) {
                own.insert_or_assign(std::move(key), std::move(value));
            } else {
                own.erase(key);
                own.emplace(std::move(key), std::move(value));
            }
        }
    }
};

// The base of the forms that have few items.
class SmallType : public ValueType {
public:
    constexpr explicit SmallType(Form form) : ValueType({form, true}) {}
    Fingerprint fingerprint(void *container) const override;

protected:
    ~SmallType() = default;
};

template <class C, bool Writable> struct TupleType final : SmallType {
    constexpr TupleType() : SmallType(Form::tuple) {}
    std::size_t size(void *) const override { return std::tuple_size_v<C>; }

    Item at(void *container, std::size_t position) const override {
        auto pick = [position](auto &...each) { return std::array{item_for<Writable>(each)...}[position]; };
        return std::apply(pick, *static_cast<C *>(container));
    }
};

template <class C, bool Writable> struct OptionalType final : SmallType {
    constexpr OptionalType() : SmallType(Form::choice) {}

    Item at(void *container, std::size_t) const override {
        C &own = *static_cast<C *>(container);
        return own ? item_for<Writable>(*own) : Item();
    }
};

template <class C, bool Writable> struct VariantType final : SmallType {
    constexpr VariantType() : SmallType(Form::choice) {}
    std::size_t chosen(void *container) const override { return static_cast<C *>(container)->index(); }

    Item at(void *container, std::size_t) const override {
        return std::visit([](auto &each) { return item_for<Writable>(each); }, *static_cast<C *>(container));
    }
};

template <class C, class T> struct BoxType final : SmallType {
    constexpr BoxType() : SmallType(Form::box) {}

    Item at(void *box, std::size_t) const override {
        T *object = static_cast<C *>(box)->get();
        return object ? item_for<false>(*object) : Item();
    }

    void release(void *box) const override { to_object(std::move(*static_cast<C *>(box))); }
};

template <Form Own, class Type> struct Formed {
    static constexpr Form form = Own;
    using type = Type;
};

// A container that is bound as a class is an object, and one that holds only plain values may be plain itself.
template <class T, bool IsSpecial, Form Own, class Type>
using Unless = std::conditional_t<has_wrapper<T>, Formed<Form::object, BoundType<T>>,
                                  std::conditional_t<IsSpecial, Formed<Own, Type>, Formed<Form::plain, PlainType<T>>>>;

template <class C, class T, bool W> using SequenceOf = Unless<C, true, Form::sequence, SequenceType<C, T, W>>;
template <class C, bool W> using MapOf = Unless<C, true, Form::map, KeyedType<C, typename C::mapped_type, W>>;
template <class C, bool W> using SetOf = Unless<C, true, Form::set, KeyedType<C, void, W>>;

template <class T, bool W> struct TypeOf : Unless<T, false, Form::plain, void> {};
template <class T, bool W> struct TypeOf<const T, W> : Formed<Form::plain, PlainType<T>> {};
template <class T, bool W> struct TypeOf<T &, W> : Formed<Form::plain, void> {};
template <class T, std::size_t N, bool W> struct TypeOf<T[N], W> : Formed<Form::sequence, SequenceType<T[N], T, W>> {};
template <class T, std::size_t N, bool W> struct TypeOf<const T[N], W> : TypeOf<T[N], false> {};
template <class T, std::size_t N, bool W> struct TypeOf<std::array<T, N>, W> : SequenceOf<std::array<T, N>, T, W> {};
template <class T, class A, bool W> struct TypeOf<std::vector<T, A>, W> : SequenceOf<std::vector<T, A>, T, W> {};
template <class T, class A, bool W> struct TypeOf<std::deque<T, A>, W> : SequenceOf<std::deque<T, A>, T, W> {};
template <class T, class A, bool W> struct TypeOf<std::list<T, A>, W> : SequenceOf<std::list<T, A>, T, W> {};
template <class T, bool W> struct TypeOf<std::valarray<T>, W> : SequenceOf<std::valarray<T>, T, W> {};
template <bool W, class... A> struct TypeOf<std::map<A...>, W> : MapOf<std::map<A...>, W> {};
template <bool W, class... A> struct TypeOf<std::unordered_map<A...>, W> : MapOf<std::unordered_map<A...>, W> {};
template <bool W, class... A> struct TypeOf<std::set<A...>, W> : SetOf<std::set<A...>, W> {};
template <bool W, class... A> struct TypeOf<std::unordered_set<A...>, W> : SetOf<std::unordered_set<A...>, W> {};

template <class C, bool W, class... A>
using TupleOf = Unless<C, (has_node<A> || ...) && !(std::is_reference_v<A> || ...), Form::tuple, TupleType<C, W>>;

template <class A, class B, bool W> struct TypeOf<std::pair<A, B>, W> : TupleOf<std::pair<A, B>, W, A, B> {};
template <bool W, class... A> struct TypeOf<std::tuple<A...>, W> : TupleOf<std::tuple<A...>, W, A...> {};
template <class T, bool W>
struct TypeOf<std::optional<T>, W>
    : Unless<std::optional<T>, has_node<T>, Form::choice, OptionalType<std::optional<T>, W>> {};
template <bool W, class... A>
struct TypeOf<std::variant<A...>, W>
    : Unless<std::variant<A...>, (has_node<A> || ...), Form::choice, VariantType<std::variant<A...>, W>> {};
template <class T, class D, bool W>
struct TypeOf<std::unique_ptr<T, D>, W>
    : Unless<std::unique_ptr<T, D>, !std::is_const_v<T>, Form::box, BoxType<std::unique_ptr<T, D>, T>> {};

BINDLINE_END()
