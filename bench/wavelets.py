"""Times PyWavelets for wavelets.bench.ts: prints the CPU seconds of its quickest method, and some of its summed power."""
import json
import sys
import time

import numpy as np
import pywt

path, features, step, scales = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), np.array(json.loads(sys.argv[4]))
values = np.fromfile(path, np.float32).reshape(features, -1).astype(np.float64)
margin = int(8 * scales.max()) + 2


def timed(method, rows):
    start = time.process_time()
    padded = np.pad(rows, ((0, 0), (margin, margin)), mode='reflect')
    coefficients, _ = pywt.cwt(padded, scales, 'morl', method=method)
    power = (coefficients[..., margin:-margin] ** 2 / scales[:, None, None]).sum(axis=0)
    return (time.process_time() - start) * features / len(rows), power


# Direct convolution is far slower, so one feature stands for all.
direct, _ = timed('conv', values[:1])
runs = [timed('fft', values) for _ in range(3)]
seconds = min(direct, *(seconds for seconds, _ in runs))
print(json.dumps({'seconds': seconds, 'direct': direct, 'power': runs[0][1][:, ::step].ravel().tolist()}))
