sample_interval_min: 1
fecal_boli_counts:
  - 4
