// Python functions of bindline's own type.
#pragma once

#include "bindline/core/frame.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/scalars.hpp"

BINDLINE_BEGIN(core)

// What such a function does.
class NativeCode {
public:
    virtual ~NativeCode();
    virtual Object run(const Arguments &given) const = 0;
    virtual Object doc() const;
    // Runs before the function's bindings or its description are read.
    virtual void complete() const;

    const char *name = "function";
    std::string docstring;
    // What `inspect.signature` reads. Empty if there is no one list.
    std::string parameters;
    Handle scope;
};

struct Native {
    PyObject_HEAD
    vectorcallfunc call;
    NativeCode *code;
    // For a function that runs bindings: the first overload.
    Binding *bindings;
};

// Null for any other object.
Native *as_native(Handle object);

// It owns the code. A method is bound to the object that it is looked up on.
Object make_native(NativeCode *code, bool is_method);
void define_method(Handle cls, const char *name, NativeCode *code, const char *doc, const char *parameters);

void require_arguments(const Arguments &given, std::size_t count);

template <class A> decltype(auto) argument_as(Handle given) {
    if constexpr (std::is_same_v<bare<A>, Handle>) return Handle(given);
    else if constexpr (std::is_same_v<bare<A>, Object>) return share(given);
    else return to_cxx<bare<A>>(given);
}

// A lambda takes its arguments by position, or else takes `Arguments`.
template <class Lambda, class Method = decltype(&Lambda::operator())> class LambdaCode;
template <class Lambda, class R, class... A>
class LambdaCode<Lambda, R (Lambda::*)(A...) const> final : public NativeCode {
public:
    explicit LambdaCode(Lambda own) : lambda(std::move(own)) {}

    Object run(const Arguments &given) const override {
        if constexpr (sizeof...(A) == 1 && (std::is_same_v<bare<A>, Arguments> && ...)) return lambda(given);
        else return spread(given, std::index_sequence_for<A...>());
    }

private:
    template <std::size_t... I> Object spread(const Arguments &given, std::index_sequence<I...>) const {
        require_arguments(given, sizeof...(A));
        if constexpr (std::is_void_v<R>) {
            lambda(argument_as<A>(given.values[I])...);
            return none();
        } else {
            return to_object(lambda(argument_as<A>(given.values[I])...));
        }
    }

    Lambda lambda;
};

template <class Lambda> Object native(Lambda lambda) {
    return make_native(new LambdaCode<Lambda>(std::move(lambda)), false);
}

template <class Lambda>
void method(Handle cls, const char *name, Lambda lambda, const char *doc = "", const char *parameters = "") {
    define_method(cls, name, new LambdaCode<Lambda>(std::move(lambda)), doc, parameters);
}

// The method gets the class in place of an object.
void make_class_method(Handle cls, const char *name);

BINDLINE_END()
