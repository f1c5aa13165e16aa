// Writes public/sample from the simulator. Needs ffmpeg with libx264, and takes a few minutes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { assetPath } from '../src/cli/assets.ts';
import { runsOf, subtract } from '../src/core/tracks/interval.ts';
import { createRenderer } from '../src/demo/render/render.ts';
import { SAMPLE_BEHAVIORS, SAMPLE_RECORDINGS, type SampleRecording, sampleLabels } from '../src/demo/sample.ts';
import { simulate, type Simulation } from '../src/demo/simulate.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';

const README = `Boutline's sample project

Everything here is simulated. No animal was filmed and nobody labeled anything:
a program moved the mice, drew the videos, added a tracker's errors to the
poses and wrote the labels. Use it to learn Boutline, not as data. Real mice
are harder to classify than these.

There are four recordings of one minute, with two or three mice each. The first
three have a few labels for Grooming and Rearing; the fourth has none. Sniffing
has no labels yet.

The tag "group" puts two recordings in A and two in B, so that there is
something to compare. Both were simulated alike: any difference is chance.

Grooming  The mouse sits hunched and circles its forepaws over its face, or
          curls round to lick its flank.
Rearing   It stands on its hind legs, often against a wall. From above it looks
          short, with its forepaws spread, and casts a long shadow.
Sniffing  It keeps its nose at another mouse.
`;

const BEHAVIOR_SETTINGS = {
  balance_labels: false,
  cm_units: 1,
  fft: true,
  segmentation: false,
  social: true,
  static_objects: { corners: true, food_hopper: false, lixit: false },
  symmetric_behavior: false,
  window: true,
  window_size: 5,
};

const ENCODING = [
  '-vf scale=out_color_matrix=bt709,format=yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709',
  '-c:v libx264 -preset slower -crf 33 -g 30 -sc_threshold 0 -movflags +faststart',
  // The whole sample must fit in 4.5 MB. These spend the bits on the moving mice and not on the still bedding.
  '-bf 7 -refs 8 -qcomp 0.8 -aq-mode 0 -psy 0 -chromaoffset -2',
].join(' ');
/** The seconds that everyone sees first get more bits. */
const OPENING = '-x264-params zones=0,149,b=2.5';

const root = assetPath('sample');
const files: string[] = [];

async function save(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(join(root, path)), { recursive: true });
  await writeFile(join(root, path), content);
  files.push(path);
}

const saveJson = (path: string, value: unknown) => save(path, `${JSON.stringify(value, null, 2)}\n`);

async function saveVideo({ name, seed, frames, fps, size }: SampleRecording, simulation: Simulation): Promise<void> {
  const render = createRenderer(simulation, seed);
  function* pictures() {
    for (let frame = 0; frame < frames; frame++) yield Buffer.from(render(frame).pixels.buffer.slice(0));
  }
  const encoding = name === SAMPLE_RECORDINGS[0].name ? `${ENCODING} ${OPENING}` : ENCODING;
  const options = `-v error -y -f rawvideo -pix_fmt rgb24 -s ${size}x${size} -r ${fps} -i - ${encoding}`.split(' ');
  const ffmpeg = spawn('ffmpeg', [...options, join(root, `${name}.mp4`)], { stdio: ['pipe', 'inherit', 'inherit'] });
  const [[exitCode]] = await Promise.all([once(ffmpeg, 'close'), pipeline(pictures, ffmpeg.stdin)]);
  if (exitCode !== 0) throw new Error(`ffmpeg could not write ${name}.mp4.`);
  files.push(`${name}.mp4`);
}

function annotations({ name, frames }: SampleRecording, simulation: Simulation) {
  const blocks = (withoutGaps: boolean) =>
    Object.fromEntries(
      simulation.pose.animals.map((animal, index) => {
        const gaps = withoutGaps ? runsOf(animal.present, 0) : [];
        const behaviors = [...sampleLabels(simulation, index)].map(([behavior, track]) => [
          behavior,
          subtract(track, gaps).map(({ start, end, present }) => ({ start, end: end - 1, present })),
        ]);
        return [index, Object.fromEntries(behaviors)];
      }),
    );
  return {
    version: 1,
    file: `${name}.mp4`,
    num_frames: frames,
    labels: blocks(true),
    unfragmented_labels: blocks(false),
    metadata: { project: {}, video: {} },
    labeler: 'simulated',
  };
}

await save('README.txt', README);
for (const recording of SAMPLE_RECORDINGS) {
  console.log(`Rendering ${recording.name}`);
  const simulation = simulate(recording);
  await saveVideo(recording, simulation);
  await save(`${recording.name}_pose_est_v5.h5`, await writeJabsPose(simulation.pose));
  if (recording.labeled) await saveJson(`jabs/annotations/${recording.name}.json`, annotations(recording, simulation));
}
// Listed last, so that a copy which has this file is complete.
await saveJson('jabs/project.json', {
  behavior: Object.fromEntries(SAMPLE_BEHAVIORS.map((behavior) => [behavior, BEHAVIOR_SETTINGS])),
  defaults: BEHAVIOR_SETTINGS,
  selected_behavior: SAMPLE_BEHAVIORS[0],
  video_files: Object.fromEntries(
    SAMPLE_RECORDINGS.map(({ name, animals }, i) => [
      `${name}.mp4`,
      { identities: animals, metadata: { group: i < 2 ? 'A' : 'B' } },
    ]),
  ),
  window_sizes: [BEHAVIOR_SETTINGS.window_size],
});
await saveJson('manifest.json', { formatVersion: 1, files: [...files] });

const sizes = await Promise.all(files.map(async (path) => (await stat(join(root, path))).size));
console.log(
  `Wrote ${files.length} files, ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB, to ${root}`,
);
