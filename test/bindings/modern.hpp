// Eigen, C++20, and declarations that can be bound only in part.
#pragma once
#include <Eigen/Geometry>
#include <compare>
#include <map>
#include <set>
#include <span>

inline Eigen::Vector3d cross_z(const Eigen::Vector3d &v) { return {-v.y(), v.x(), 0}; }
inline Eigen::Quaterniond undo(const Eigen::Quaterniond &turn) { return turn.conjugate(); }
inline Eigen::Isometry2d shifted(Eigen::Isometry2d pose) { return pose.pretranslate(Eigen::Vector2d(1, 2)); }
inline void negate(Eigen::Ref<Eigen::VectorXd> values) { values = -values; }
struct Model {
    virtual ~Model() = default;
    virtual void gradient(const Eigen::Ref<const Eigen::VectorXd> &at, Eigen::Ref<Eigen::VectorXd> out) const = 0;
    virtual void shift(Eigen::VectorXd &state) const = 0;
};
inline Eigen::VectorXd descend(const Model &model) {
    Eigen::VectorXd at = Eigen::Vector2d(1, 2), out = Eigen::Vector3d::Zero();
    model.gradient(at, out.tail(2));
    model.shift(out);
    return out;
}
inline void grow(Eigen::MatrixXd &matrix) { matrix = Eigen::MatrixXd::Ones(2, 3); }
struct Body {
    Eigen::Vector3f position = Eigen::Vector3f::Zero();
};

inline double total(std::span<const double> values) {
    double sum = 0;
    for (double value : values) sum += value;
    return sum;
}
inline void fill(std::span<int> values) { for (int &value : values) value = 4; }

struct Version {
    int number = 0;
    auto operator<=>(const Version &) const = default;
};

struct Session;
inline bool opens(Session *(*open)(int)) { return open(1) == nullptr; }

inline std::map<Version, int> by_version() { return {{Version{1}, 5}, {Version{2}, 6}}; }
inline std::set<std::vector<int>> unhashable() { return {}; }

struct InArena {
    static void *operator new(std::size_t, int arena);
    int n = 1;
};
inline auto adder() { return [](auto n) { return n; }; }

template <class T> struct Sum;
template <> struct Sum<int> {
    int add(int n) const;
    int base = 1;
};
inline int Sum<int>::add(int n) const { return base + n; }
