Entry Point: GeographicLib/Geodesic.hpp
Module Name: geographic
Libraries: GeographicLib
Declarations:
  - match: GeographicLib::Geodesic::Inverse(double, double, double, double, double &) const
    intents: { s12: out_return }
