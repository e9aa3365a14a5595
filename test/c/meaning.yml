Declarations:
  - { match: last_rgb, intents: { image: { count: w * h * 3 } } }
  - { match: raw, text: false }
