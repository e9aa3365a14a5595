// The bindings that have not been moved yet.
#include "by-hand.hpp"

int defined_by_hand() { return 42; }

namespace old {
void bind_mesh(py::module_ &m) {
#ifdef WITH_NANOBIND
    py::class_<Mesh>(m, "Mesh").def(py::init<>()).def_rw("faces", &Mesh::faces);
#else
    py::class_<Mesh, std::shared_ptr<Mesh>>(m, "Mesh").def(py::init<>()).def_readwrite("faces", &Mesh::faces);
#endif
    py::enum_<Shading>(m, "Shading").value("flat", Shading::flat).value("smooth", Shading::smooth);
    m.def("apply", [](const std::function<int(int)> &f, std::vector<int> all) { return f(all.back()); });
    m.def("overheat", [] { throw Overheated("hot"); });
}
} // namespace old
