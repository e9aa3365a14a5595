// The library works in three dimensions, and its Python API takes two as well.
#pragma once
#include "rdp.hpp"

inline RowVectors in_space(const Eigen::MatrixXd &coords) {
    RowVectors points = RowVectors::Zero(coords.rows(), 3);
    points.leftCols(coords.cols()) = coords;
    return points;
}
inline Eigen::VectorXi rdp_mask(const Eigen::MatrixXd &coords, double epsilon, bool recursive) {
    return douglas_simplify_mask(in_space(coords), epsilon, recursive);
}
inline Eigen::MatrixXd rdp(const Eigen::MatrixXd &coords, double epsilon, bool recursive) {
    return douglas_simplify(in_space(coords), epsilon, recursive).leftCols(coords.cols());
}
