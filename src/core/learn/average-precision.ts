export function averagePrecision(margins: Float32Array, isPresent: (index: number) => boolean): number {
  const order = [...margins.keys()].filter((i) => !Number.isNaN(margins[i])).sort((a, b) => margins[b] - margins[a]);
  let [hits, counted, sum] = [0, 0, 0];
  order.forEach((index, rank) => {
    hits += +isPresent(index);
    if (margins[order[rank + 1]] === margins[index]) return;
    sum += ((hits - counted) * hits) / (rank + 1);
    counted = hits;
  });
  return sum / hits || 0;
}
