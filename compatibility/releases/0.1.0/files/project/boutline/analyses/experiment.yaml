formatVersion: 1
project: ../..
recordings: [cage-1, day 2/cage-2]
groups:
  by: [genotype]
point: CENTER_SPINE
features:
  - name: moving
    value: speed(CENTER_SPINE) >= 0.05
clustering:
  features:
    - speed(NOSE)
    - speed(BASE_TAIL)
  clusters: 2
  offsets: [0, 1]
  centroids: centroids.json
summaries:
  - {name: distance, measure: total_distance}
