// Callbacks, and the objects that they have been given to.
//
// A call on an object of a group may be waiting for a thread that runs a callback of that group. Groups only ever join.
#pragma once

#include "bindline/platform/parts.hpp"

#include <memory>

BINDLINE_BEGIN(core)

struct CallbackGroup;
// Any thread may drop one. All else needs the GIL.
using SharedGroup = std::shared_ptr<CallbackGroup>;

SharedGroup new_group();
// Makes them one group, which `group` then is. Either may be null.
void join_groups(SharedGroup &group, const SharedGroup &other);
// False if either is null.
bool is_same_group(const SharedGroup &one, const SharedGroup &other);

BINDLINE_END()
