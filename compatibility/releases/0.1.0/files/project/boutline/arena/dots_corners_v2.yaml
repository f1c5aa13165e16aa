corner_coords:
  xs:
    - 10
    - 10
    - 50
    - 50
  ys:
    - 8
    - 48
    - 8
    - 48
