import { parseDocument } from 'yaml';
import { isInputError } from '../../core/errors.ts';
import { parseMapPlan } from '../../formats/map-plan/read.ts';
import { MAP_PLAN_PATH, MAP_PLAN_VERSION, type MapPlan } from '../../formats/map-plan/schema.ts';
import { decodeText } from '../../formats/text/decode.ts';
import type { Project } from '../project.ts';
import type { MapPlanText } from './views.ts';

/** `project` leads from where the plan is saved, so that `boutline map` runs it there. */
const HEAD = { formatVersion: `formatVersion: ${MAP_PLAN_VERSION}\n`, project: 'project: ../..\n' };

async function readText({ folder }: Project) {
  const bytes = await folder.read(MAP_PLAN_PATH);
  return { text: bytes ? decodeText(bytes, MAP_PLAN_PATH) : HEAD.formatVersion + HEAD.project, saved: Boolean(bytes) };
}

export async function mapPlan(project: Project): Promise<MapPlanText> {
  const read = await readText(project);
  try {
    parseMapPlan(read.text, MAP_PLAN_PATH);
    return read;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { ...read, mistake: error.message };
  }
}

/** Keeps the text as it was typed. A plan with a mistake is refused, and the saved one stays. */
export async function saveMapPlan({ folder }: Project, input: { text: string }): Promise<MapPlanText> {
  const document = parseDocument(input.text);
  const { plan } = parseMapPlan(document.contents ? input.text : HEAD.project, MAP_PLAN_PATH);
  let { text } = input;
  if (!document.contents) text = HEAD.formatVersion + HEAD.project + text;
  else if (!plan.formatVersion || !plan.project) {
    if (!plan.formatVersion) document.set('formatVersion', MAP_PLAN_VERSION);
    if (!plan.project) document.set('project', '../..');
    text = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  }
  await folder.write(MAP_PLAN_PATH, new TextEncoder().encode(text));
  return { text, saved: true };
}

/** Runs `use` on the saved plan, or else the default one. A mistake in it gets its line. */
export async function withSavedPlan<T>(project: Project, use: (plan: MapPlan) => Promise<T>): Promise<T> {
  const { plan, locate } = parseMapPlan((await readText(project)).text, MAP_PLAN_PATH);
  try {
    return await use(plan);
  } catch (error) {
    throw locate(error);
  }
}
