"""scikit-learn's HDBSCAN of the 32-bit (x, y) points on standard input, with the settings given as JSON."""
import json
import sys

import numpy as np
import sklearn
from sklearn.cluster import HDBSCAN

given = json.loads(sys.argv[1])
points = np.frombuffer(sys.stdin.buffer.read(), np.float32).reshape(-1, 2).astype(float)
model = HDBSCAN(
    min_cluster_size=given["minClusterSize"],
    min_samples=given["minSamples"],
    cluster_selection_epsilon=given["epsilon"],
    cluster_selection_method=given["selection"],
    copy=True,
).fit(points)
print(json.dumps({
    "version": sklearn.__version__,
    "labels": model.labels_.tolist(),
    "meanStrength": model.probabilities_.mean(),
}))
