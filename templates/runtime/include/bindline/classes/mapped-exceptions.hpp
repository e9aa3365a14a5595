// C++ exceptions for which the config names a Python class.
#pragma once

#include "bindline/classes/exceptions.hpp"

BINDLINE_BEGIN(classes)

struct ExceptionMapping {
    const char *module;
    // It may be dotted.
    const char *name;
    // Hand-written modules raise it too.
    bool is_shared;
};

// Throws if a built-in exception does not exist. Any other module may import this one, and so is imported later.
void check_mapping(const ExceptionMapping &mapping);
// Sets Python's error.
void raise_mapped(const ExceptionMapping &mapping, const Tuple &arguments);

template <class T> Tuple message_as_arguments([[maybe_unused]] T &error) {
    if constexpr (has_what<T>) return tuple_of(std::string(error.what()));
    else return {};
}

template <class T> inline ExceptionMapping mapping_of;
template <class T> inline Tuple (*arguments_of)(T &);

template <class T> void translate_mapped(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const RaisedInPython &original) {
        raise_again(original);
    } catch (T &error) {
        raise_mapped(mapping_of<T>, arguments_of<T>(error));
    }
}

template <class T>
void raise_for(const ExceptionMapping &mapping, same<Tuple (*)(T &)> arguments = message_as_arguments<T>) {
    check_mapping(mapping);
    mapping_of<T> = mapping;
    arguments_of<T> = arguments;
    add_translator(translate_mapped<T>, mapping.is_shared);
}

BINDLINE_END()
