export interface Size {
  width: number;
  height: number;
}

/** The H.264 that every player reads has even sides. Adding a pixel, unlike scaling, leaves every point where it was. */
export const evenSize = ({ width, height }: Size): Size => ({
  width: width + (width % 2),
  height: height + (height % 2),
});

export const yuvBytes = (size: Size): number => 1.5 * evenSize(size).width * evenSize(size).height;

/**
 * Fills `yuv` with planar 4:2:0 in BT.601's limited range, which is also what readers that ignore a file's color tags
 * assume. An odd side repeats its last pixel.
 */
export function rgbaToYuv(rgba: Uint8Array, size: Size, yuv: Uint8Array): void {
  const { width, height } = evenSize(size);
  const [lastX, lastY, stride] = [size.width - 1, size.height - 1, 4 * size.width];
  const plane = width * height;
  for (let y = 0, u = plane, v = 1.25 * plane; y < height; y += 2) {
    for (let x = 0; x < width; x += 2) {
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let row = y; row < y + 2; row++) {
        for (let column = x; column < x + 2; column++) {
          const at = (row > lastY ? lastY : row) * stride + 4 * (column > lastX ? lastX : column);
          const r = rgba[at];
          const g = rgba[at + 1];
          const b = rgba[at + 2];
          yuv[row * width + column] = 16 + ((16829 * r + 33039 * g + 6416 * b + 32768) >> 16);
          red += r;
          green += g;
          blue += b;
        }
      }
      yuv[u++] = 128 + ((-9714 * red - 19070 * green + 28784 * blue + 131072) >> 18);
      yuv[v++] = 128 + ((28784 * red - 24103 * green - 4681 * blue + 131072) >> 18);
    }
  }
}
