const SHAPE_OPERATIONS = ['skew', 'kurtosis', 'psd_skew', 'psd_kurtosis', 'psd_top_freq'];

export interface Compared {
  /** `<module> <feature>`. */
  feature: string;
  /** Absent for the per-frame column. */
  operation?: string;
  actual: ArrayLike<number>;
  expected: ArrayLike<number>;
}

/**
 * Compares columns with JABS's. Most must agree in every cell, within a share of their per-frame column's largest
 * value. Skew, kurtosis and the top frequency are rounding error in flat windows, so only most of their cells can.
 */
export function compareWithJabs(columns: Compared[]) {
  const find = new Map(columns.map((column) => [`${column.feature}/${column.operation ?? ''}`, column.expected]));
  const failures: string[] = [];
  let [shapeCells, shapeMisses] = [0, 0];
  for (const { feature, operation = '', actual, expected } of columns) {
    const largest = Math.max(0, ...Array.from(find.get(`${feature}/`)!, Math.abs).filter(Number.isFinite));
    const isTiny = /^(moments nu|hu_moments)/.test(feature);
    const isRough = /ellipse_|centroid_speed/.test(feature);
    const isCircular = find.has(`${feature} sine/`);
    const isShape = SHAPE_OPERATIONS.includes(operation);
    if ((isShape && (isTiny || isRough)) || (isTiny && operation === 'psd_std_dev')) continue;
    let tolerance = isRough ? 1e-3 * largest : 1e-4 * (isTiny ? largest : Math.max(1, largest));
    if (isCircular && operation === 'std_dev') tolerance = 0.05;
    const spread = isCircular && operation ? find.get(`${feature}/std_dev`) : undefined;
    for (let row = 0; row < expected.length; row++) {
      if (spread && spread[row] > 180) continue;
      let error = Math.abs(actual[row] - expected[row]);
      if (isCircular && operation !== 'std_dev') error = Math.min(error, Math.abs(360 - error));
      const allowed = isShape ? 0.01 * Math.max(1, Math.abs(expected[row])) : tolerance;
      const agrees = error <= allowed || Object.is(actual[row], expected[row]);
      if (isShape) {
        shapeCells++;
        if (!agrees) shapeMisses++;
      } else if (!agrees) {
        failures.push(`${feature} ${operation} [${row}]: ${actual[row]}, not ${expected[row]}`);
        break;
      }
    }
  }
  return { failures, shapeAgreement: 1 - shapeMisses / shapeCells };
}

/** Splits a column's name by whether it is of a window. */
export function compared(name: string, windowed: boolean, actual: ArrayLike<number>, expected: ArrayLike<number>) {
  const [module, operation, ...rest] = name.split(' ');
  return { ...(windowed ? { feature: [module, ...rest].join(' '), operation } : { feature: name }), actual, expected };
}
