import { isInputError } from '../../core/errors.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { tagsOf } from '../learning/tags.ts';
import type { Project } from '../project.ts';
import { loadRecording, type Recording } from '../recording.ts';
import { expandPlan } from './expand.ts';
import { knownArena } from './known-arena.ts';
import { surveyOf } from './survey.ts';

const MAX_GROUPS = 6;
const MAX_TRIES = 3;

/** The first tag that every recording has, and that makes a few groups of more than one recording on average. */
function groupingTag(project: Project): string | undefined {
  const all = project.recordings.filter(({ pose }) => pose).map((files) => tagsOf(project, files));
  return [...(all.at(0)?.keys() ?? [])].find((tag) => {
    const values = new Set(all.map((tags) => tags.get(tag)));
    return !values.has(undefined) && values.size > 1 && values.size <= Math.min(MAX_GROUPS, all.length / 2);
  });
}

async function firstReadable(project: Project): Promise<Recording | undefined> {
  for (const { id } of project.recordings.filter(({ pose }) => pose).slice(0, MAX_TRIES)) {
    try {
      const recording = await loadRecording(project, id);
      if (recording.pose.animals.length > 0 && recording.pose.frames > 0) return recording;
    } catch (error) {
      // The run will say what is wrong with it.
      if (!isInputError(error)) throw error;
    }
  }
  return undefined;
}

/** What the app begins with: the usual cleaning, and the arena and groups that the project already tells. */
export async function starterPlan(project: Project): Promise<Plan> {
  const first = await firstReadable(project);
  const pose = first?.pose;
  const arena = pose && (knownArena(pose, 'plus_maze') ?? knownArena(pose, 'open_field'));
  const tag = groupingTag(project);
  return {
    project: '../..',
    unit: 'cm',
    preprocess: first && expandPlan({}, surveyOf(first)).plan.preprocess,
    ...arena,
    statistics: { correction: 'holm' },
    figures: { brackets: 'simple' },
    ...(tag !== undefined && { groups: { by: [tag] } }),
    ...(tag !== undefined && arena && { flow: { of: 'zone' } }),
  };
}
