// Engines may round Math.exp and Math.log differently. These use only + - * /, so a seed gives one model everywhere.

const POWERS_OF_TWO = new Float64Array(201);
POWERS_OF_TWO[100] = 1;
for (let i = 1; i <= 100; i++) {
  POWERS_OF_TWO[100 + i] = POWERS_OF_TWO[99 + i] * 2;
  POWERS_OF_TWO[100 - i] = POWERS_OF_TWO[101 - i] / 2;
}

/** Good to about 1e-8; `x` is held within ±60. */
export function exp(x: number): number {
  const held = Math.max(-60, Math.min(60, x));
  const twos = (held * Math.LOG2E + 100.5) | 0;
  const r = held - (twos - 100) * Math.LN2;
  const tail = 1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040)));
  return POWERS_OF_TWO[twos] * (1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * tail))));
}

/** For finite `x` above 0. */
export function log(x: number): number {
  let twos = 0;
  for (; x > Math.SQRT2 && twos < 1100; x /= 2) twos++;
  for (; x < Math.SQRT1_2 && twos > -1100; x *= 2) twos--;
  const z = (x - 1) / (x + 1);
  let series = 0;
  for (let odd = 13; odd > 0; odd -= 2) series = series * z * z + 1 / odd;
  return twos * Math.LN2 + 2 * z * series;
}

export function sigmoid(margin: number): number {
  return 1 / (1 + exp(-margin));
}

export function clippedLogit(probability: number, clip: number): number {
  const held = Math.max(clip, Math.min(1 - clip, probability));
  return log(held / (1 - held));
}

export function logLoss(margin: number, label: number): number {
  return log(1 + exp(label ? -margin : margin));
}
