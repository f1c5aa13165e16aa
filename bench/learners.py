"""Times one peer for learners.bench.ts: reads the table from a folder, prints CPU seconds and held-out accuracy."""
import json
import sys
import time

import numpy as np

folder, rows, settings = sys.argv[1], int(sys.argv[2]), json.loads(sys.argv[3])
y = np.fromfile(f"{folder}/labels", np.uint8)
x = np.ascontiguousarray(np.fromfile(f"{folder}/values", np.float32).reshape(-1, len(y)).T)

if settings["kind"] == "boosting":
    from xgboost import XGBClassifier

    model = XGBClassifier(
        tree_method="hist",
        n_jobs=1,
        max_bin=settings["bins"],
        n_estimators=settings["rounds"],
        learning_rate=settings["learningRate"],
        max_depth=settings["maxDepth"],
        colsample_bytree=settings["columnsPerTree"],
        reg_lambda=settings["l2"],
        min_child_weight=settings["minChildWeight"],
    )
else:
    from sklearn.ensemble import RandomForestClassifier

    x = np.nan_to_num(x)
    model = RandomForestClassifier(settings["trees"], n_jobs=1, random_state=1)

start = time.process_time()
model.fit(x[:rows], y[:rows])
seconds = time.process_time() - start
print(json.dumps({"seconds": seconds, "accuracy": float((model.predict(x[rows:]) == y[rows:]).mean())}))
