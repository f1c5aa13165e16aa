import { animalSubject } from '../../src/core/tracks/subject.ts';
import { readPose } from '../../src/project/poses.ts';
import { writePredictions } from '../../src/project/predictions/write.ts';
import { openProject } from '../../src/project/project.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';

/** Gives every recording predictions of a behavior that rise and fall in waves, some of them short of the threshold. */
export async function addWavePredictions(path: string, behavior: string): Promise<void> {
  const { folder, recordings } = await openProject(nodeFolder(path));
  for (const [i, files] of recordings.entries()) {
    const { pose } = await readPose(folder, { ...files, pose: files.pose! });
    const bySubject = pose.animals.map((_, animal) => {
      const height = (frame: number) => 0.68 + 0.3 * Math.sin(frame / 61 + 2 * i + animal);
      const probability = Float32Array.from(
        { length: pose.frames },
        (_, at) => height(at) * Math.sin(at / 35 + animal) ** 2,
      );
      return [
        animalSubject(animal),
        { probability, states: Int8Array.from(probability, (p) => Number(p > 0.5)) },
      ] as const;
    });
    await writePredictions(
      folder,
      { animals: `jabs/predictions/${files.id}.h5`, pairs: '' },
      new Map([[behavior, new Map(bySubject)]]),
      { pose, poseFile: files.pose!, poseHash: '', classifierFile: 'simulated', classifierHash: '' },
    );
  }
}
