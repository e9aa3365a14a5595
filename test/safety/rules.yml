Opaque Containers: [{ cxx: "std::vector<views::Tag>", name: Tags }]
Declarations:
  - { match: ownership::consume, intents: { shape: { taken: true } } }
  - { match: ownership::Shape::surrender, result_taken: true }
  - { match: ownership::Label, copies: true }
  - { match: ownership::twice, callbacks_throw: false }
