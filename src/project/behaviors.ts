import { InputError } from '../core/errors.ts';
import { type Behavior, nameProblem, newBehavior } from '../core/labels/behavior.ts';
import type { Tracks } from '../core/labels/labels.ts';
import { kindOf } from '../core/tracks/subject.ts';
import { jabsFilterOf } from '../formats/jabs/postprocessing.ts';
import * as jabs from '../formats/jabs/project.ts';
import { safeName } from '../formats/jabs/safe-name.ts';
import { BACKGROUND_CLASS } from '../formats/jabs/training-export.ts';
import type { JsonObject } from '../formats/json.ts';
import type { Folder } from '../storage/folder.ts';
import { type ProjectIndex, updateJabsProject, updateSettings } from './project.ts';

type Lists = Pick<ProjectIndex, 'settings' | 'jabs'>;

/** A behavior that label files hold, and for what kind of subject. */
export type FoundBehavior = Pick<Behavior, 'name' | 'subject'>;

export const suitsJabs = ({ kind, subject }: Behavior): boolean => kind === 'state' && subject === 'animal';

export function behaviorsIn(tracks: Tracks): FoundBehavior[] {
  return [...tracks].map(([name, bySubject]) => ({ name, subject: kindOf([...bySubject.keys()][0]) }));
}

/**
 * JABS's list says which of its kind of behavior exist, our settings add the other kinds and the details, and any
 * behavior that has labels is listed whatever the settings say.
 */
export function listBehaviors({ settings, jabs: project }: Lists, found: readonly FoundBehavior[] = []): Behavior[] {
  const isMulticlass = jabs.isMulticlass(project);
  const names = [...jabs.behaviorNames(project), ...(isMulticlass ? [BACKGROUND_CLASS] : [])];
  const exists = (behavior: Behavior) =>
    !suitsJabs(behavior) || names.includes(behavior.name) || found.some(({ name }) => name === behavior.name);
  const behaviors: Behavior[] = settings.behaviors.filter(exists);
  for (const { name, subject } of [...names.map((name) => ({ name, subject: 'animal' as const })), ...found]) {
    if (!behaviors.some((known) => known.name === name)) behaviors.push({ ...newBehavior(name, behaviors), subject });
  }
  return behaviors.map((behavior) => withJabsFilter(inMode(behavior, isMulticlass), project));
}

/** JABS's post-processing stages count until a behavior has a filter of its own. */
function withJabsFilter(behavior: Behavior, project: JsonObject): Behavior {
  const filter = behavior.filter ?? jabsFilterOf(project, behavior.name);
  return filter ? { ...behavior, filter } : behavior;
}

const MULTICLASS_GROUP = 'JABS classes';

/** In a multi-class project all of JABS's behaviors exclude each other, for as long as it is one. */
function inMode(behavior: Behavior, isMulticlass: boolean): Behavior {
  if (isMulticlass && suitsJabs(behavior)) return { ...behavior, group: MULTICLASS_GROUP };
  return behavior.group === MULTICLASS_GROUP ? { ...behavior, group: undefined } : behavior;
}

/** Why a new behavior cannot have this name, if it cannot. */
export function newNameProblem(name: string, others: readonly Behavior[]): string | undefined {
  const names = others.map((other) => other.name);
  const problem = nameProblem(name, names);
  if (problem) return problem;
  const heir = others.find(({ formerNames }) => formerNames?.includes(name));
  if (heir) return `“${name}” is a former name of “${heir.name}”, and annotators’ files may still use it for that.`;
  // Predictions and models are filed under a simplified name, on disks that may ignore case.
  const filed = (text: string) => (nameProblem(text, []) ? text : safeName(text).toLowerCase());
  const twin = names.find((other) => filed(other) === filed(name));
  return twin && `“${name}” is too like “${twin}”: their files would have the same name.`;
}

export function checkNewName(name: string, others: readonly Behavior[]): void {
  const problem = newNameProblem(name, others);
  if (problem) throw new InputError(problem);
}

interface Placement {
  /** All behaviors as they are listed now; storing them fixes the colors, keys and order that were only defaults. */
  listed: readonly Behavior[];
  /** The behavior after which a new one goes; else it goes last. */
  after?: string;
  jabsSettings?: JsonObject;
}

/** Adds a behavior, or replaces the one of its name. A key that another behavior had is taken from it. */
export async function putBehavior(folder: Folder, behavior: Behavior, placement: Placement): Promise<void> {
  if (suitsJabs(behavior)) {
    await updateJabsProject(folder, (project) => jabs.withBehavior(project, behavior.name, placement.jabsSettings));
  }
  await updateSettings(folder, (settings) => {
    const unstored = placement.listed.filter(({ name }) => !settings.behaviors.some((known) => known.name === name));
    const behaviors = [...settings.behaviors, ...unstored].map((other) =>
      behavior.key && other.key === behavior.key ? { ...other, key: undefined } : { ...other },
    );
    const indexOf = (name?: string) => behaviors.findIndex((other) => other.name === name);
    const formerNames = behavior.formerNames ?? behaviors[indexOf(behavior.name)]?.formerNames;
    if (indexOf(behavior.name) >= 0)
      behaviors[indexOf(behavior.name)] = { ...behavior, ...(formerNames && { formerNames }) };
    else behaviors.splice(indexOf(placement.after) + 1 || behaviors.length, 0, { ...behavior });
    return { ...settings, behaviors };
  });
}

/** Takes a behavior off both lists. Its labels must have gone elsewhere first. */
export async function unlistBehavior(folder: Folder, name: string, successor?: string): Promise<void> {
  await updateJabsProject(folder, (project) => jabs.withoutBehavior(project, name, successor));
  await updateSettings(folder, (settings) => ({
    ...settings,
    behaviors: settings.behaviors.filter((behavior) => behavior.name !== name),
  }));
}
