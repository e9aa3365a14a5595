// Keeps the throwers of all modules.
#include "bindline/core/raised.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(core)

namespace {

Shared<std::vector<Thrower>> throwers("throwers");

} // namespace

void add_thrower(Thrower thrower) { throwers->push_back(thrower); }

std::exception_ptr exception_for_cxx() {
    std::exception_ptr original = std::current_exception();
    try {
        throw;
    } catch (const PythonError &error) {
        try {
            for (std::size_t left = throwers->size(); left > 0; --left) (*throwers)[left - 1](error.value());
        } catch (const RaisedInPython &) {
            return std::current_exception();
        }
        return original;
    } catch (...) {
        return original;
    }
}

BINDLINE_END()
