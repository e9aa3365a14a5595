// An enum or a number that may also be given as one of several strings.
#pragma once

#include "bindline/dispatch/signatures.hpp"

#include <optional>
#include <vector>

BINDLINE_BEGIN(values)

[[noreturn]] void refuse_string(const std::string &given, const std::vector<const char *> &choices, const char *name);

template <class T> struct Named {
    T value{};
    std::optional<std::string> text;

    T among(std::initializer_list<std::pair<const char *, T>> choices, const char *name) const {
        if (!text) return value;
        std::vector<const char *> texts;
        for (const auto &each : choices) {
            if (*text == each.first) return each.second;
            texts.push_back(each.first);
        }
        refuse_string(*text, texts, name);
    }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Named<T>> : ValueCaster<Named<T>> {
    static constexpr auto name = Caster<T>::name + const_name(" | str");

    bool load(Handle source, bool convert) {
        if (PyUnicode_Check(source.ptr())) {
            // Only with `convert`, so that an overload for text goes first.
            if (convert) this->value.text = to_cxx<std::string>(source);
            return convert;
        }
        Caster<T> caster;
        if (!caster.load(source, may_convert<T> && convert)) return false;
        this->value.value = cast_op<T>(std::move(caster));
        return true;
    }
};

BINDLINE_END_CASTERS
