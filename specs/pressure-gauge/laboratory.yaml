# То, что общее у всех программ лаборатории.
laboratory:
  name: Испытательная лаборатория
  address: Адрес лаборатории
standards:
  - id: piston
    name: Манометр грузопоршневой
    unit: МПа
    range: [0.1, 60]
    valid_until: 2027-01-31
    error:
      - {up_to: 6, absolute: 3 кПа}
      - {relative: 0.05}
