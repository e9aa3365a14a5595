// Eigen's quaternions and transforms, which cross as the matrices that they hold.
#pragma once

#include "bindline/core/casters.hpp"

namespace Eigen {
template <class Scalar, int Options> class Quaternion;
template <class Scalar, int Dimensions, int Mode, int Options> class Transform;
} // namespace Eigen

BINDLINE_BEGIN_CASTERS

// `Access::of` gives the matrix in a `Whole`.
template <class Whole, class Access> struct HeldMatrixCaster : ValueCaster<Whole> {
    using Matrix = bare<decltype(Access::of(std::declval<Whole &>()))>;
    static constexpr auto name = Caster<Matrix>::name;

    bool load(Handle source, bool convert) {
        Caster<Matrix> caster;
        if (!caster.load(source, convert)) return false;
        Access::of(this->value) = cast_op<Matrix &>(caster);
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if constexpr (std::is_lvalue_reference_v<Given>)
            return Caster<Matrix>::cast(Access::of(source), policy, parent);
        else return Caster<Matrix>::cast(Matrix(Access::of(source)), policy, parent);
    }
};

struct Coefficients {
    template <class T> static auto &of(T &quaternion) { return quaternion.coeffs(); }
};
struct TransformMatrix {
    template <class T> static auto &of(T &transform) { return transform.matrix(); }
};

template <class Scalar, int Options>
struct type_caster<Eigen::Quaternion<Scalar, Options>>
    : HeldMatrixCaster<Eigen::Quaternion<Scalar, Options>, Coefficients> {};

template <class Scalar, int Dimensions, int Mode, int Options>
struct type_caster<Eigen::Transform<Scalar, Dimensions, Mode, Options>>
    : HeldMatrixCaster<Eigen::Transform<Scalar, Dimensions, Mode, Options>, TransformMatrix> {};

BINDLINE_END_CASTERS
