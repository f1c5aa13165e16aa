// By the labels that AVI, MP4, Matroska, mediabunny and ffmpeg give them.
const names: [label: RegExp, name: string][] = [
  [/^([hx]264|avc1?|davc)$/i, 'H.264'],
  [/^(hevc|[hx]265|hvc1|hev1)$/i, 'HEVC'],
  [/^(xvid|divx|dx50|fmp4|mp4v|mp4s|m4s2|mpeg4|V_MPEG4\/ISO\/A?SP)$/i, 'MPEG-4'],
  [/^(mpg1|pim1|mpeg1video|V_MPEG1)$/i, 'MPEG-1'],
  [/^(mpg2|mpeg2video|V_MPEG2)$/i, 'MPEG-2'],
  [/^(mjpg|jpeg|mjpa|mjpeg|V_MJPEG)$/i, 'MJPEG'],
  [/^(\0{4}|dib |raw |y800|y8 {2}|grey|i420|iyuv|yv12|nv12|yuy2|uyvy|rawvideo)$/i, 'uncompressed'],
  [/^prores$/, 'ProRes'],
];

/** Whether a codec is known to play, so that no trial is needed. */
export const isFamiliar = (name: string) =>
  names.some(([, known]) => known === name) || ['VP8', 'VP9', 'AV1', 'FFV1', 'WMV2'].includes(name);

export function codecName(label: string): string {
  const known = names.find(([pattern]) => pattern.test(label));
  return known
    ? known[1]
    : label
        .replace(/^V_|[^ -~]/g, '')
        .trim()
        .toUpperCase();
}
