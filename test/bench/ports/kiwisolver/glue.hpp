// What kiwisolver's Python API has beyond its C++ one.
#pragma once
#include <kiwi/kiwi.h>
#include <pybind11/pybind11.h>

namespace kiwi::glue {
namespace py = pybind11;

struct Held : Variable::Context {
    explicit Held(py::object own) : value(std::move(own)) {}
    py::object value;
};
inline void setContext(Variable &self, py::object value) { self.setContext(new Held(std::move(value))); }
inline py::object context(const Variable &self) {
    return self.context() ? static_cast<Held *>(self.context())->value : py::none();
}
inline void setName(Variable &self, py::str name) { self.setName(std::string(name)); }
inline std::string op(const Constraint &self) { return self.op() == OP_LE ? "<=" : self.op() == OP_GE ? ">=" : "=="; }

inline std::string number(double value) { return py::str("{:g}").format(value); }
inline std::string text(const Variable &self) { return self.name(); }
inline std::string text(const Term &self) { return number(self.coefficient()) + " * " + self.variable().name(); }
inline std::string text(const Expression &self) {
    std::string terms;
    for (const Term &each : self.terms()) terms += text(each) + " + ";
    return terms + number(self.constant());
}
inline std::string text(const Constraint &self) {
    return text(self.expression()) + " " + op(self) + " 0 | strength = " + number(self.strength());
}

struct DivisionByZero {};
inline double divisor(double value) { return value == 0 ? throw DivisionByZero() : value; }
inline Term divided(const Variable &self, double by) { return self / divisor(by); }
inline Term divided(const Term &self, double by) { return self / divisor(by); }
inline Expression divided(const Expression &self, double by) { return self / divisor(by); }

inline void unequal(const Variable &, py::object) { throw py::type_error("!= makes no constraint of a kiwisolver.Variable"); }
inline void unequal(const Term &, py::object) { throw py::type_error("!= makes no constraint of a kiwisolver.Term"); }
inline void unequal(const Expression &, py::object) { throw py::type_error("!= makes no constraint of a kiwisolver.Expression"); }
inline void less(const Expression &, py::object) { throw py::type_error("< makes no constraint of a kiwisolver.Expression"); }
inline void greater(const Expression &, py::object) { throw py::type_error("> makes no constraint of a kiwisolver.Expression"); }

// C++ swaps the sides of these.
inline Constraint equal(const Variable &self, const Expression &other) { return {self - other, OP_EQ}; }
inline Constraint equal(const Term &self, const Expression &other) { return {self - other, OP_EQ}; }
} // namespace kiwi::glue
