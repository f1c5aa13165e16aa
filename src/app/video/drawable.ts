// With no graphics card, Chromium keeps an RGB copy of every VideoFrame that was ever drawn, up to half a gigabyte.
// Converting the frame ourselves costs the same time, and leaves nothing behind.

let convertsItself: boolean | undefined;
let scratch: { pixels: ImageData; context: OffscreenCanvasRenderingContext2D } | undefined;

function lacksGraphicsCard(): boolean {
  const context = new OffscreenCanvas(1, 1).getContext('webgl', { failIfMajorPerformanceCaveat: true });
  if (!context) return true;
  const info = context.getExtension('WEBGL_debug_renderer_info');
  const renderer = String(context.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER));
  context.getExtension('WEBGL_lose_context')?.loseContext();
  return /SwiftShader|llvmpipe|Basic Render/.test(renderer);
}

function converted(frame: VideoFrame): CanvasImageSource | undefined {
  const { displayWidth: width, displayHeight: height } = frame;
  if (frame.allocationSize({ format: 'RGBA' }) !== width * height * 4) return undefined;
  if (scratch?.pixels.width !== width || scratch.pixels.height !== height) {
    const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false })!;
    scratch = { pixels: new ImageData(width, height), context };
  }
  const { pixels, context } = scratch;
  // Drawing cannot wait for the promise. The last pixel's alpha tells whether the copy was made at once.
  pixels.data[pixels.data.length - 1] = 0;
  frame.copyTo(pixels.data, { format: 'RGBA' }).catch(() => undefined);
  if (pixels.data.at(-1) !== 255) return undefined;
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}

/** What to pass to `drawImage` for a decoded picture. Valid until the next call. */
export function drawable(picture: CanvasImageSource): CanvasImageSource {
  if (typeof VideoFrame === 'undefined' || !(picture instanceof VideoFrame)) return picture;
  if (!(convertsItself ??= lacksGraphicsCard())) return picture;
  try {
    const image = converted(picture);
    if (image) return image;
  } catch {
    // This browser cannot convert.
  }
  convertsItself = false;
  scratch = undefined;
  return picture;
}
