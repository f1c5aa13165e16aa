import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encode } from 'fast-png';
import type { LabeledFrames } from '../core/posenet/labeled.ts';

/** Saves frames as CVAT exports them, and returns the XML file's path. */
export async function saveAsCvat({ task, frames }: LabeledFrames, folder: string): Promise<string> {
  const [tag, label] =
    task === 'corners' ? ['points', 'corner'] : task === 'boli' ? ['points', 'Bolus'] : ['polyline', 'mouse'];
  const images = [];
  for (const { name, instances, picture } of frames) {
    const { width, height, pixels } = await picture();
    const path = join(folder, 'images', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, encode({ width, height, data: pixels, channels: 4 }, { zlib: { level: 1 } }));
    const shapes = instances.map((points) => {
      const text = Array.from(points, (value, i) => `${i === 0 ? '' : i % 2 ? ',' : ';'}${value.toFixed(2)}`).join('');
      return `<${tag} label="${label}" points="${text}"/>`;
    });
    images.push(`<image name="${name}" width="${width}" height="${height}">${shapes.join('')}</image>`);
  }
  const file = join(folder, 'annotations.xml');
  writeFileSync(file, `<?xml version="1.0" encoding="utf-8"?>\n<annotations>\n${images.join('\n')}\n</annotations>\n`);
  return file;
}
