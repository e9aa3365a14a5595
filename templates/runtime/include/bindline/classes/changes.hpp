// Tells whether a container may have changed under an iteration or an iterator.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(classes)

// Needs the GIL to end.
class WatchedObject {
public:
    explicit WatchedObject(Object own);
    WatchedObject(const WatchedObject &other);
    WatchedObject &operator=(const WatchedObject &) = delete;
    ~WatchedObject();

    // Whether the wrapper still has the object that it had.
    bool is_in_place() const;
    // Whether any call has been allowed to write to the object since this was last asked.
    bool may_have_changed();

    const Object wrapper;

private:
    std::size_t changes_now() const;

    const void *const address;
    std::size_t changes;
};

BINDLINE_END()
