Declarations:
  - { match: job_new, freed_by: release }
  - { match: ticket_new, freed_by: release }
  - { match: numbers_new, freed_by: release }
  - { match: text_new, freed_by: release }
