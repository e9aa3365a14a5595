// Typed glue, and functions on the types of hand-written code. It is written once for both binding libraries.
#pragma once
#include "arrays.hpp"
#include "by-hand.hpp"
#include "stated.hpp"

inline py::object same(py::object value) { return value; }
inline int entries(const py::dict &table) { return int(table.size()); }
inline void extend(py::list &items) { items.append(1); }
inline std::string gather(int first, py::args rest, py::kwargs named) {
    return std::to_string(first) + std::to_string(rest.size()) + std::to_string(named.size());
}
inline void refuse() { throw py::key_error("no such key"); }
inline double total(const Doubles &values) { return values.data()[0] + values.data()[values.size() - 1]; }

struct Box {
    py::object content = py::none();
};

inline py::tuple vec_tuple(const Vec &self) { return py::make_tuple(self.x, self.y); }
inline double get_sum(const Vec *self) { return self->x + self->y; }
inline void set_sum(Vec &self, double sum) { self.y = sum - self.x; }
inline Vec vec_times(const Vec &self, double by) { return {self.x * by, self.y * by}; }
inline Vec unit() { return {1, 0}; }
inline Metres metres_from(py::dict fields) { return py::cast<double>(fields["feet"]) * 0.25; }

inline int faces_of(const Mesh &mesh) { return mesh.faces; }
inline int faces_or_zero(const Mesh *mesh) { return mesh ? mesh->faces : 0; }
inline void refine(Mesh &mesh) { mesh.faces *= 2; }
inline std::string label_of(Mesh copy) { return copy.label; }
inline Mesh new_mesh(int faces) { return {faces}; }
inline std::shared_ptr<Mesh> shared_mesh(std::shared_ptr<Mesh> mesh) { return mesh; }
struct Scene {
    Mesh mesh;
    Mesh &main() { return mesh; }
};
inline Shading shading(Shading given = Shading::smooth) { return given; }
inline Celsius warmer(Celsius now) { return {now.degrees + 1}; }
