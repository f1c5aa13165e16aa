"""Times MiniBatchKMeans for kmeans.bench.ts: reads features from a file, prints CPU seconds and inertia for each seed."""
import json
import sys
import time

import numpy as np
from sklearn.cluster import MiniBatchKMeans
from threadpoolctl import threadpool_info

path, (recordings, features, offsets, clusters, seeds) = sys.argv[1], map(int, sys.argv[2:])
values = np.fromfile(path, np.float32).reshape(recordings, features, -1)
windows = np.lib.stride_tricks.sliding_window_view(values, offsets, axis=2)
rows = np.ascontiguousarray(windows.transpose(0, 2, 1, 3)).reshape(-1, features * offsets)

runs = []
for seed in range(seeds):
    start = time.process_time()
    model = MiniBatchKMeans(clusters, batch_size=1024, n_init=1, random_state=seed).fit(rows)
    seconds = time.process_time() - start
    # Its own inertia is one long 32-bit sum, which drifts.
    parts = zip(np.array_split(rows, 200), np.array_split(model.labels_, 200))
    inertia = sum(float(np.square(part - model.cluster_centers_[labels]).sum()) for part, labels in parts)
    runs.append({"seconds": seconds, "inertia": inertia})
blas = [f"{one['internal_api']} {one.get('architecture', '')}" for one in threadpool_info() if one["user_api"] == "blas"]
print(json.dumps({"runs": runs, "blas": blas[0] if blas else "no optimized BLAS"}))
