// Groups as a disjoint-set forest.
#include "bindline/core/groups.hpp"

#include <utility>

BINDLINE_BEGIN(core)

struct CallbackGroup {
    SharedGroup parent;
    int height = 0;
};

namespace {

SharedGroup top_of(SharedGroup group) {
    while (group->parent) group = group->parent;
    return group;
}

} // namespace

SharedGroup new_group() { return std::make_shared<CallbackGroup>(); }

void join_groups(SharedGroup &group, const SharedGroup &other) {
    if (!other) return;
    SharedGroup higher = top_of(other);
    SharedGroup lower = group ? top_of(group) : higher;
    if (lower->height > higher->height) std::swap(lower, higher);
    if (lower != higher) {
        lower->parent = higher;
        if (lower->height == higher->height) ++higher->height;
    }
    group = higher;
}

bool is_same_group(const SharedGroup &one, const SharedGroup &other) {
    return one && other && top_of(one) == top_of(other);
}

BINDLINE_END()
