import { encodeJson } from '../../src/formats/json.ts';
import { sideFileOf } from '../../src/formats/onnx/heatmap-card.ts';
import { withCard } from '../../src/formats/onnx/heatmap-file.ts';
import { dotNetwork, dotPicture, objectNetwork, twoStageNetwork } from '../../src/formats/onnx/heatmap.fixtures.ts';
import { losslessVideo } from '../../src/media/frames.fixtures.ts';
import { saveClips } from '../../src/project/clips/save.ts';
import { countArenaBoli, findArenaCorners, findArenaObjects } from '../../src/project/pose-inference/arena-tasks.ts';
import { trackInProject } from '../../src/project/pose-inference/in-project.ts';
import { saveOverlay } from '../../src/project/pose-inference/render.ts';
import { openProject, updateSettings } from '../../src/project/project.ts';
import type { Folder } from '../../src/storage/folder.ts';

const CORNERS = [10, 50].flatMap((x) => [8, 48].map((y) => ({ x, y, color: 0 })));

const networkPath = (name: string) => `boutline/networks/${name}.onnx`;

/** A video of colored dots, networks that answer to them, and all that is made from a video. */
export async function writeVideoResults(folder: Folder): Promise<void> {
  const pictures = [0, 1, 2, 3].map((frame) => dotPicture(70, 56, [...CORNERS, { x: 25 + frame, y: 28, color: 1 }]));
  await folder.write('dots.avi', losslessVideo(pictures, 25));
  const [pose, points, objects] = ['pose', 'points', 'objects'].map(networkPath);
  await folder.write(pose, twoStageNetwork(['snout', 'tail']));
  await folder.write(points, dotNetwork({ keypoints: 1 }));
  await folder.write(sideFileOf(points), encodeJson({ formatVersion: 1, mean: 0.45, padTo: 2 }));
  await folder.write(objects, withCard(objectNetwork(), { task: 'objects' }));
  const finding = { animals: { network: pose }, boli: { network: points, options: { minHeatmapVal: 0.5 } } };
  await updateSettings(folder, (settings) => ({ ...settings, finding }));

  const request = { video: 'dots.avi', network: pose, device: 'cpu' } as const;
  await trackInProject(folder, request);
  await interruptTracking(folder, { ...request, stem: 'unfinished' });

  const project = await openProject(folder);
  const run = { recording: 'dots', network: points, device: 'cpu' } as const;
  await findArenaCorners(project, run, {});
  await countArenaBoli(project, run, {});
  await findArenaObjects(project, { ...run, network: objects, minDurationSec: 0.08, minObjectPx: 4 }, {});
  await saveOverlay(project, { recording: 'dots' }, {});
  const clips = [{ recording: 'dots', start: 1, end: 3 }];
  await saveClips(project, { clips, look: { poses: false }, withPoses: false }, {});
}

async function interruptTracking(folder: Folder, request: Parameters<typeof trackInProject>[1]): Promise<void> {
  const controller = new AbortController();
  let time = 0;
  await trackInProject(folder, request, {
    signal: controller.signal,
    onEvent: (event) => event.done >= 2 && controller.abort(),
    now: () => (time += 2000),
  }).catch((error: unknown) => {
    if (!controller.signal.aborted) throw error;
  });
}
