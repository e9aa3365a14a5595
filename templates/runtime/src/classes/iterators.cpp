// The methods of that class, which are named as those of a bound iterator class are.
#include "bindline/classes/iterators.hpp"
#include "bindline/classes/cursors.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/keeper.hpp"

BINDLINE_BEGIN(classes)

namespace {

using Iterator = EndsWithGil<Cursor>;

Shared<std::vector<RangeOfClass>> all_ranges("ranges", Sharing::same_library);

Object wrap_cursor(std::unique_ptr<Cursor> cursor) {
    return steal(Caster<Iterator>::own(new Iterator(std::move(cursor))));
}

// Null for any other object.
Cursor *cursor_in(Handle source) {
    void *object = nullptr;
    return load_object(bound_type<Iterator>(), source, false, object) ? static_cast<Iterator *>(object)->held.get()
                                                                      : nullptr;
}

Cursor &required_cursor(Handle source) {
    Cursor *found = cursor_in(source);
    if (!found) raise_error(PyExc_TypeError, "a %s is no iterator", class_label(source).c_str());
    return *found;
}

std::unique_ptr<Cursor> moved_copy(Handle self, std::ptrdiff_t steps) {
    auto made = std::make_unique<Cursor>(required_cursor(self));
    made->move_by(steps);
    return made;
}

Object element_of_cursor(Cursor &cursor, Part part = Part::whole) {
    return cursor.position_of_element().element(part, cursor.owner());
}

void assign_through(Cursor &cursor, Handle value) {
    const Position &position = cursor.position_of_element();
    if (is_read_only(cursor.owner()) || !position.assign(value))
        raise_error(PyExc_TypeError, "this iterator's element cannot be assigned");
    Keeper(cursor.owner()).inherit(value, false);
}

Object get_member(Handle self, const std::string &name) {
    if (name.rfind("__", 0) == 0) raise_error(PyExc_AttributeError, "%s", name.c_str());
    Cursor &cursor = required_cursor(self);
    const bool is_part = cursor.position().is_entry && (name == "first" || name == "second");
    if (is_part) return element_of_cursor(cursor, name == "first" ? Part::key : Part::value);
    return element_of_cursor(cursor).attr(name.c_str());
}

void set_member(Handle self, const std::string &name, Handle value) {
    Cursor &cursor = required_cursor(self);
    if (cursor.position().is_entry && name == "second") assign_through(cursor, value);
    else element_of_cursor(cursor).set_attr(name.c_str(), value);
}

void set_element(Handle self, std::ptrdiff_t steps, Handle value) {
    const std::unique_ptr<Cursor> cursor = moved_copy(self, steps);
    if (cursor->position().is_entry) raise_error(PyExc_TypeError, "assign to an entry's `second`");
    assign_through(*cursor, value);
}

Object next_element(Handle self) {
    Cursor &cursor = required_cursor(self);
    cursor.position();
    if (cursor.is_at_end()) raise_error(PyExc_StopIteration, "%s", "");
    Object element = element_of_cursor(cursor);
    cursor.move_by(1);
    return element;
}

template <int Steps> Object step(Handle self) {
    required_cursor(self).move_by(Steps);
    return share(self);
}

template <int Steps> Object step_afterwards(Handle self) {
    Object before = wrap_cursor(moved_copy(self, 0));
    required_cursor(self).move_by(Steps);
    return before;
}

Object compare(Handle self, Handle other) {
    return cursor_in(other) ? truth(required_cursor(self).equals(*cursor_in(other))) : share(Py_NotImplemented);
}

std::ptrdiff_t distance(Handle from, Handle to) { return required_cursor(from).distance_to(required_cursor(to)); }

Object subtract(Handle self, Handle other) {
    if (cursor_in(other)) return integer_of(distance(other, self));
    return wrap_cursor(moved_copy(self, -to_cxx<std::ptrdiff_t>(steal(PyNumber_Index(other.ptr())))));
}

// They call the container's methods, and so are bindings, which take turns with other calls.
template <class F> void add_cursor_method(Handle cls, const char *name, F *own) {
    add_function(cls, name, target(own), {}, Role::method);
}

struct PositionArgument final : CallStep {
    bool is_removed = false;

    bool admits(const Call &call) const override {
        Cursor *first = cursor_in(call.args[1]);
        if (!first) return true;
        if (!first->is_in(call.args[0])) raise_error(PyExc_ValueError, "this iterator belongs to another container");
        Cursor *last = call.count > 2 ? cursor_in(call.args[2]) : nullptr;
        if (is_removed && !last) first->position_of_element();
        if (is_removed && last && first->distance_to(*last) < 0)
            raise_error(PyExc_ValueError, "the first iterator comes after the second");
        return true;
    }
};

// Another method of that name may take arguments.
bool is_end_of(Handle container, Handle iterator) {
    const Object end = is_wrapper(container) ? class_member(type_of(container), "end") : Object();
    if (!end) return false;
    try {
        const Object last = container.attr("end")();
        return type_of(last).is(type_of(iterator)) && iterator.attr("__eq__")(last).is(Py_True);
    } catch (const PythonError &error) {
        if (!is_instance(error.value(), PyExc_TypeError)) throw;
        return false;
    }
}

struct ElementNeeded final : CallStep {
    bool admits(const Call &call) const override {
        const Handle self = call.args[0];
        const Ties *ties = find_ties(self);
        if (!ties) return true;
        const List holders;
        ties->for_each([&](Handle each) { holders.append(each); });
        for (const Handle each : Tuple(holders)) {
            if (is_end_of(each, self)) raise_error(PyExc_IndexError, "this iterator is at the end, and has no element");
        }
        return true;
    }
};

} // namespace

void define_iterator(Handle scope, const char *name) {
    const Handle cls = define_class<Iterator, void>(scope, name, runtime_digest, module_local | sealed,
                                                    "An iterator of a standard container.");
    method(cls, "__iter__", [](Object self) { return self; });
    method(cls, "_bindline_iterator_type", [](Handle self) { return cxx_name(required_cursor(self).type()); });
    add_cursor_method(cls, "__next__", next_element);
    add_cursor_method(cls, "dereference", +[](Handle self) { return element_of_cursor(required_cursor(self)); });
    add_cursor_method(cls, "increment", step<1>);
    add_cursor_method(cls, "decrement", step<-1>);
    add_cursor_method(cls, "post_increment", step_afterwards<1>);
    add_cursor_method(cls, "post_decrement", step_afterwards<-1>);
    add_cursor_method(cls, "__copy__", +[](Handle self) { return wrap_cursor(moved_copy(self, 0)); });
    add_cursor_method(
        cls, "__add__", +[](Handle self, std::ptrdiff_t by) { return wrap_cursor(moved_copy(self, by)); });
    add_cursor_method(cls, "__sub__", subtract);
    add_cursor_method(cls, "__eq__", compare);
    add_cursor_method(cls, "__lt__", +[](Handle self, Handle other) { return distance(self, other) > 0; });
    add_cursor_method(cls, "__le__", +[](Handle self, Handle other) { return distance(self, other) >= 0; });
    add_cursor_method(
        cls, "__getitem__", +[](Handle self, std::ptrdiff_t by) { return element_of_cursor(*moved_copy(self, by)); });
    add_cursor_method(cls, "__setitem__", set_element);
    add_cursor_method(cls, "__getattr__", get_member);
    add_cursor_method(cls, "__setattr__", set_member);
    deny_sequence(cls);
}

void add_range(const RangeOfClass &range) { all_ranges->push_back(range); }

Extra takes_position(bool is_removed) {
    return extra([is_removed](Binding &binding) { step_of<PositionArgument>(binding).is_removed = is_removed; });
}

Extra needs_element() {
    return extra([](Binding &binding) { step_of<ElementNeeded>(binding); });
}

Object iterator_object(OwnPosition position, const std::type_info &type, Handle owner) {
    std::vector<const RangeOfClass *> ranges;
    for (const RangeOfClass &each : *all_ranges) {
        void *object = nullptr;
        if (*each.iterator == type && load_object(each.bound, owner, false, object)) ranges.push_back(&each);
    }
    // The search would make a map's `find` as slow as a list's.
    const Frame *frame = this_thread().frame;
    const bool is_own = frame && frame->call && binding_of(*frame->call).gives_own_iterator;
    for (const RangeOfClass *each : ranges) {
        if ((is_own && ranges.size() == 1) || lies_within(*position, each->ends(object_in(each->bound, owner))))
            return wrap_cursor(std::make_unique<Cursor>(share(owner), *each, std::move(position)));
    }
    raise_error(PyExc_TypeError, "nothing tells where the container of this %s ends", cxx_name(type).c_str());
}

bool load_iterator(Handle source, const std::type_info &type, void *target) {
    Cursor *cursor = cursor_in(source);
    return cursor && cursor->position().convert_to(type, target);
}

BINDLINE_END()
