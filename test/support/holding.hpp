// Lets holding.py give C++ a callback.
#pragma once
#include <functional>
inline std::function<void()> held_callback;
