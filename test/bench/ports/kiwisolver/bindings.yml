Entry Point: [kiwi/kiwi.h, glue.hpp]
Clang Include Paths: .
Module Name: _cext
Root Namespace: kiwi
Attributes:
  __version__: { cxx: KIWI_VERSION, type: str }
  __kiwi_version__: { cxx: KIWI_VERSION, type: str }
Exceptions:
  kiwi::BadRequiredStrength: kiwisolver.exceptions.BadRequiredStrength
  kiwi::DuplicateConstraint: { raises: kiwisolver.exceptions.DuplicateConstraint, args: constraint }
  kiwi::UnknownConstraint: { raises: kiwisolver.exceptions.UnknownConstraint, args: constraint }
  kiwi::UnsatisfiableConstraint: { raises: kiwisolver.exceptions.UnsatisfiableConstraint, args: constraint }
  kiwi::DuplicateEditVariable: { raises: kiwisolver.exceptions.DuplicateEditVariable, args: variable }
  kiwi::UnknownEditVariable: { raises: kiwisolver.exceptions.UnknownEditVariable, args: variable }
  kiwi::glue::DivisionByZero: ZeroDivisionError
Declarations:
  - { match: "/^kiwi::(impl|debug|SharedData|operator[</]$)|^Loki|Variable::(Context|setName|context|setContext)$|Constraint::op$/", exclude: true }
  - { match: "/^kiwi::(Variable|Constraint)$/", identity: true }
  - { match: "/^kiwi::(Variable|Term|Expression)$/", implicit: false }
  - { match: kiwi::RelationalOperator, strings: { "<=": OP_LE, ">=": OP_GE, "==": OP_EQ } }
  - match: "/^kiwi::(Constraint::Constraint|Solver::addEditVariable|operator\\|)$/"
    intents:
      strength:
        strings:
          weak: kiwi::strength::weak
          medium: kiwi::strength::medium
          strong: kiwi::strength::strong
          required: kiwi::strength::required
  - { match: "/^kiwi::glue::(op|setName|context|setContext)$/", as: method }
  - { match: kiwi::glue::text, as: method, name: __repr__ }
  - { match: kiwi::glue::divided, as: method, name: __truediv__ }
  - { match: kiwi::glue::unequal, as: method, name: __ne__ }
  - { match: kiwi::glue::less, as: method, name: __lt__ }
  - { match: kiwi::glue::greater, as: method, name: __gt__ }
  - { match: kiwi::glue::equal, as: method, name: __eq__ }
  - { match: "kiwi::operator==(const kiwi::Variable &, const kiwi::Expression &)", exclude: true }
  - { match: "kiwi::operator==(const kiwi::Term &, const kiwi::Expression &)", exclude: true }
  - { match: kiwi::glue::Held, exclude: true }
