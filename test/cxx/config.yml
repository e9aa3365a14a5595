Language Standard: c++23
Instantiate:
  - templates::halve<double>
  - templates::length(std::vector<long>)
  - templates::Narrow::Narrow<short>
Declarations:
  - {match: templates::excluded, exclude: true}
  - {match: templates::misnamed, name: renamed}
  - {match: language::Guarded::length, expose_protected: true}
