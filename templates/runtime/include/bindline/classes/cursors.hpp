// An iterator that Python holds. It knows its container, and so raises where C++ would go wrong.
#pragma once

#include "bindline/classes/positions.hpp"

#include <map>

BINDLINE_BEGIN(classes)

// All of it needs the GIL.
class Cursor {
public:
    Cursor(Object owner, const RangeOfClass &range, OwnPosition position);
    Cursor(const Cursor &other);
    Cursor &operator=(const Cursor &) = delete;
    ~Cursor();

    Handle owner() const { return watched.wrapper; }
    const std::type_info &type() const { return *range.iterator; }
    bool is_in(Handle wrapper) const;
    bool is_at_end() const { return !element; }

    // These raise if the iterator is no longer valid.
    const Position &position();
    // The same for one that must not be at the end.
    const Position &position_of_element();
    void move_by(std::ptrdiff_t steps);
    bool equals(Cursor &other);
    // Negative if the other comes first.
    std::ptrdiff_t distance_to(Cursor &other);

    // Ends the cursors on the elements that a call has just removed, before others can take their addresses.
    static void review(Handle owner);

private:
    Ends ends_now() const;
    Ends checked_ends();
    bool is_still_in(const Ends &now);
    void note_place(const Ends &now);

    WatchedObject watched;
    const RangeOfClass range;
    OwnPosition at;
    // When it was last found valid.
    Ends seen;
    // Null at the end.
    const void *element = nullptr;
    // Of its range, after the last call that could change that.
    std::size_t reviewed_size = 0;
    bool is_invalid = false;
    std::multimap<const PyObject *, Cursor *>::iterator listed;
};

// Whether the position lies between the ends, or is one of them.
bool lies_within(const Position &position, const Ends &ends);

BINDLINE_END()
