// Which calls may run beside each other while they do not hold the GIL. docs/safety.md has the rules.
#pragma once

#include "bindline/core/frame.hpp"

BINDLINE_BEGIN(core)

class Frame;
struct ThisThread;

// Waits for the calls that this one must not run beside. False, with Python's error set, if a signal's handler raises
// meanwhile. It does nothing if the thread has a turn, or the call takes none.
bool take_turn(Frame &frame);
void end_turn(Frame &frame);

// Around a callback on a thread of the library.
void note_guest(const ThisThread &thread);
void forget_guest(const ThisThread &thread);

// Joins the groups of a call's arguments, once those are loaded, and puts the objects that it may change into that
// group.
void join_arguments(Frame &frame);

// Runs before any fork, after which the state could not be looked up.
void start_turns();
// For the child of a fork, which has no other threads.
void forget_other_turns();

BINDLINE_END()
