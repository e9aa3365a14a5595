// Notes which addresses C is done with.
#include "bindline/memory/passing.hpp"
#include "bindline/core/natives.hpp"

#include <map>

BINDLINE_BEGIN(memory)

namespace {

constexpr std::size_t most_idle = 64;

struct PassingArguments final : CallStep {
    // By position: whether that is sure.
    std::map<std::size_t, bool> positions;
};

} // namespace

Extra passing_at(std::size_t position, bool surely) {
    return extra(
        [position, surely](Binding &binding) { step_of<PassingArguments>(binding).positions[position] = surely; });
}

void IdleList::give_to_call(Reusable &given) {
    if (given.holders++ == 0) idle.remove(&given);
    Frame *frame = loading_frame();
    const auto *own = frame && frame->call ? find_step<PassingArguments>(binding_of(*frame->call)) : nullptr;
    if (!own || own->positions.count(frame->loading) == 0) return;
    const bool surely = own->positions.at(frame->loading);
    frame->note().finishers.push_back(native([this, &given, surely, before = given.uses] {
        if ((!surely && given.uses == before) || --given.holders > 0) return;
        given.uses_when_idle = given.uses;
        idle.push_back(&given);
    }));
}

Reusable *IdleList::take_oldest() {
    while (idle.size() >= most_idle) {
        Reusable *oldest = idle.front();
        idle.pop_front();
        if (oldest->uses == oldest->uses_when_idle) return oldest;
        // C has used it since, and so has kept it after all.
        ++oldest->holders;
    }
    return nullptr;
}

BINDLINE_END()
