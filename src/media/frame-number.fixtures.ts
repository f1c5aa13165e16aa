// A picture is a grid of 4 columns and 5 rows. The first 16 cells are black or white: a frame's number in 10 bits and
// a check in 6, which a turned, mirrored or damaged picture fails. The last row drifts, to give encoders some motion.
const [columns, rows] = [4, 5];
const codeOf = (frame: number) => frame | (((frame * 37 + 11) % 61) << 10);

/** Gray pixels, for frames 0 to 1023. */
export function drawNumber(frame: number, width: number, height: number): Uint8Array {
  const code = codeOf(frame);
  return new Uint8Array(width * height).map((_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    const cell = Math.floor((y * rows) / height) * columns + Math.floor((x * columns) / width);
    return cell < 16 ? 30 + 195 * ((code >> cell) & 1) : 64 + 4 * Math.abs(((x + y + 2 * frame) % 64) - 32);
  });
}

/** The number that a picture shows, at any scale, or undefined if it shows none. */
export function readNumber(rgba: ArrayLike<number>, width: number, height: number): number | undefined {
  let code = 0;
  for (let cell = 0; cell < 16; cell++) {
    const x = Math.floor((((cell % columns) + 0.5) * width) / columns);
    const y = Math.floor(((Math.floor(cell / columns) + 0.5) * height) / rows);
    code |= Number(rgba[4 * (y * width + x) + 1] > 128) << cell;
  }
  return codeOf(code & 1023) === code ? code & 1023 : undefined;
}
