// Reads and writes the elements behind a pointer.
#include "bindline/memory/indexing.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/types.hpp"
#include "bindline/lifetime/adoption.hpp"
#include "bindline/lifetime/keeper.hpp"
#include "bindline/values/numbers.hpp"

BINDLINE_BEGIN(memory)

namespace {

struct NumberType {
    Element element;
    Object (*read)(const void *);
    bool (*write)(void *, Handle);
};

template <class T> Object read_number(const void *place) {
    T number{};
    std::memcpy(&number, place, sizeof number);
    return to_object(number);
}

template <class T> bool write_number(void *place, Handle value) {
    Caster<T> caster;
    // A pointer does not know whether its integers are characters.
    const bool is_character =
        std::is_integral_v<T> && PyUnicode_Check(value.ptr()) && PyUnicode_GetLength(value.ptr()) == 1;
    if (!caster.load(is_character ? integer_of(PyUnicode_ReadChar(value.ptr(), 0)) : share(value), true)) return false;
    std::memcpy(place, &caster.value, sizeof(T));
    return true;
}

template <class... T> constexpr NumberType number_types_of[] = {{element_of<T>(), read_number<T>, write_number<T>}...};

const NumberType &number_type(Element element) {
    const auto &all = number_types_of<bool, std::int8_t, std::int16_t, std::int32_t, std::int64_t, std::uint8_t,
                                      std::uint16_t, std::uint32_t, std::uint64_t, float, double, long double,
                                      ComplexFloat, ComplexDouble, ComplexLongDouble>;
    for (const NumberType &each : all) {
        if (each.element == element) return each;
    }
    raise_error(PyExc_TypeError, "this pointer has no type of element; cast() it first");
}

// By a bound class: its subclass for arrays of its objects.
Shared<AddressMap<PyTypeObject>> array_classes("array classes", Sharing::same_library);

bool is_object_array(Handle wrapper) { return array_classes->find(bound_class_of(wrapper)) == Py_TYPE(wrapper.ptr()); }

[[noreturn]] void refuse_open_end() {
    raise_error(PyExc_IndexError, "nothing tells where this pointer's elements end");
}

// A `Pointer` or a view on a struct, as the start of an array.
class Elementwise {
public:
    explicit Elementwise(Handle own) : self(own) {
        if (is_pointer(self)) {
            pointer = &pointer_in(self);
            start = static_cast<char *>(pointer->usable());
            stride = Py_ssize_t(pointer->stride());
            count = pointer->count;
        } else {
            start = const_cast<char *>(storage_of(self).start);
            stride = Py_ssize_t(storage_of(self).size);
            if (owns_its_object(self)) count = 1;
            else if (const Ties *ties = find_ties(self)) count = ties->count;
        }
        if (!start) raise_error(PyExc_ValueError, "this object has been freed, handed over or lent");
    }

    std::size_t length() const {
        if (count == unknown_count)
            raise_error(PyExc_TypeError, "nothing tells how many elements this pointer has; slice it, as in p[:count]");
        return count;
    }

    Object get(Handle key) const {
        if (!PySlice_Check(key.ptr())) return at(place(key));
        const Stretch part = stretch(key);
        if (pointer) {
            Pointer made = *pointer;
            made.address = part.first;
            made.count = std::size_t(part.size);
            return tied(type_of(self)(capsule_of(&made)));
        }
        const List views;
        for (Py_ssize_t each = 0; each < part.size; ++each) views.append(at(part.first + each * stride));
        return share(views);
    }

    void set(Handle key, Handle value) const {
        if (pointer ? pointer->read_only : is_read_only(self)) raise_error(PyExc_TypeError, "this pointer is to const");
        if (!PySlice_Check(key.ptr())) {
            store(place(key), value);
            return;
        }
        const Stretch part = stretch(key);
        const bool is_of_bytes = pointer && stride == 1 && pointer->element.kind != 'b';
        if (is_of_bytes && (PyBytes_Check(value.ptr()) || PyByteArray_Check(value.ptr()))) {
            const std::string_view bytes = bytes_in(value);
            if (bytes.size() != std::size_t(part.size))
                raise_error(PyExc_ValueError, "expected %zd elements, not %zu", part.size, bytes.size());
            std::memmove(part.first, bytes.data(), bytes.size());
            return;
        }
        const Tuple values(value);
        values.require_size(std::size_t(part.size));
        for (Py_ssize_t each = 0; each < part.size; ++each)
            store(part.first + each * stride, values[std::size_t(each)]);
    }

    Object tied(Object made) const {
        adopt(made, pointer && pointer->items ? Access::writable : Access::inherited, {self});
        return made;
    }

private:
    struct Stretch {
        char *first;
        Py_ssize_t size;
    };

    char *place(Handle key) const {
        Py_ssize_t index = PyNumber_AsSsize_t(key.ptr(), PyExc_IndexError);
        if (index == -1 && PyErr_Occurred()) throw_python_error();
        if (count != unknown_count) index = checked_index<Py_ssize_t>(index, count);
        else if (index < 0) refuse_open_end();
        return start + index * stride;
    }

    Stretch stretch(Handle slice) const {
        Py_ssize_t from = 0;
        Py_ssize_t to = 0;
        Py_ssize_t step = 0;
        if (PySlice_Unpack(slice.ptr(), &from, &to, &step) != 0) throw_python_error();
        if (step != 1) raise_error(PyExc_ValueError, "the slice of a pointer has no step");
        const bool counts_from_end = from < 0 || to < 0 || to == PY_SSIZE_T_MAX;
        if (count == unknown_count && counts_from_end) refuse_open_end();
        const Py_ssize_t size = PySlice_AdjustIndices(count == unknown_count ? to : Py_ssize_t(count), &from, &to, 1);
        return {start + from * stride, size};
    }

    Object at(char *address) const {
        if (pointer)
            return pointer->items ? tied(pointer->items->get(address)) : number_type(pointer->element).read(address);
        const bool is_itself = address == start && !is_object_array(self);
        return is_itself ? share(self) : tied(view_at(bound_of(self), address));
    }

    void store(char *address, Handle value) const {
        const Collecting frame;
        if (!try_to_store(address, value))
            raise_error(PyExc_TypeError, "the array cannot hold this %s", class_label(value).c_str());
        if (!pointer) Keeper(self).inherit(value, false);
        for (const StandIn &each : frame.noted().stand_ins) Keeper(self).keep(each.made, true);
    }

    bool try_to_store(char *address, Handle value) const {
        if (!pointer) return is_object_array(self) ? store_object(address, value) : store_struct(address, value);
        if (pointer->items) return pointer->items->set && pointer->items->set(address, value);
        return number_type(pointer->element).write(address, value);
    }

    // An object need not be its bytes.
    bool store_object(char *address, Handle value) const {
        if (!traits_of(self).reassign || !is_instance(value, as_handle(bound_class_of(self)))) return false;
        if (address_of(value) != address) reassign_from(at(address), value);
        return true;
    }

    bool store_struct(char *address, Handle value) const {
        if (!is_wrapper(value) || bound_class_of(value) != bound_class_of(self) || !storage_of(value).start)
            return false;
        std::memmove(address, storage_of(value).start, std::size_t(stride));
        return true;
    }

    Handle self;
    const Pointer *pointer = nullptr;
    char *start = nullptr;
    Py_ssize_t stride = 0;
    std::size_t count = unknown_count;
};

Object iterate_elements(Handle self) {
    const Object builtins = module_named("builtins");
    return builtins.attr("map")(self.attr("__getitem__"), builtins.attr("range")(element_count(self)));
}

PyTypeObject *array_class_of(PyTypeObject *bound_class) {
    if (PyTypeObject *known = array_classes->find(bound_class)) return known;
    const Handle base = as_handle(bound_class);
    const Object members = dict_of({{"__module__", module_name(base)}, {"__slots__", Tuple()}});
    const Handle made = type_of(base)(formatted("{}[]", base.attr("__name__")), tuple_of(base), members).release();
    indexable(made, true);
    array_classes->insert(bound_class, as_type(made));
    return as_type(made);
}

} // namespace

std::size_t element_count(Handle self) { return Elementwise(self).length(); }
void require_number(Element element) { number_type(element); }
Object tied_to_pointer(Object made, Handle pointer) { return Elementwise(pointer).tied(std::move(made)); }

void indexable(Handle cls, bool counted) {
    method(cls, "__getitem__", [](Handle self, Handle key) { return Elementwise(self).get(key); });
    method(cls, "__setitem__", [](Handle self, Handle key, Handle value) { Elementwise(self).set(key, value); });
    if (counted) {
        method(cls, "__len__", [](Handle self) { return element_count(self); });
        method(cls, "__bool__", [](Handle) { return true; });
        method(cls, "__iter__", [](Handle self) { return iterate_elements(self); });
    }
    deny_sequence(cls);
}

Object object_array(const Bound *type, const void *start, std::size_t count) {
    return with_count(unlisted_view(array_class_of(class_of(type)), const_cast<void *>(start)), count);
}

BINDLINE_END()
