import { digestOfJson } from '../../core/digest.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { toFrameStates, type Track } from '../../core/tracks/track.ts';
import { at, PlanMistake } from '../../formats/plan/mistake.ts';
import { checkPlan } from '../../formats/plan/read.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { readNamedFile } from '../named-files.ts';
import { findRecording, type Project } from '../project.ts';
import { loadRecording, type Recording } from '../recording.ts';
import { recordingFinder } from '../setup/find-recordings.ts';
import { describeRecording, listSources, readSource } from '../sources/sources.ts';
import { kept, recordings, stampOf } from './cache.ts';
import type { Catalog } from './catalog.ts';
import { checkedCatalog, checkName } from './check.ts';
import { PLAN_FOLDER } from './plan-names.ts';
import { type Survey, surveyOf } from './survey.ts';
import { Trial } from './trial.ts';

export interface PlanInput {
  plan: Plan;
  /** Finds the files that the plan names; by default, beside the saved plans and then in the project. */
  readFile?: (path: string) => Promise<Uint8Array | null>;
}

/** One animal of one recording. */
export interface Member {
  handle: string;
  recording: string;
  animal: number;
  survey: Survey;
  /** Covers its pose and its preprocessing. */
  key: string;
}

/** How many recordings must lack a name before it is the plan's mistake and not theirs. */
const WITNESSES = 3;

/** A plan, checked against a project. */
export class Study {
  readonly project: Project;
  readonly input: PlanInput;
  readonly ids: string[];
  /** Why recordings were left out. */
  readonly problems = new Set<string>();
  catalog!: Catalog;

  private constructor(project: Project, input: PlanInput) {
    this.project = project;
    this.input = { ...input, plan: checkPlan(input.plan) };
    const find = recordingFinder(project.recordings);
    const all = project.recordings.map(({ id }) => id);
    const chosen = input.plan.recordings?.map((name, i) => {
      const found = find(name);
      if (found.length !== 1) checkName(['recordings', i], 'recording', name, all);
      return found[0];
    });
    this.ids = [...new Set(chosen ?? project.recordings.flatMap(({ id, pose }) => (pose ? id : [])))];
  }

  static async open(project: Project, input: PlanInput): Promise<Study> {
    const study = new Study(project, input);
    study.catalog = await study.#check();
    const { tracks } = study.catalog.plan;
    const sources = tracks.length > 0 ? (await listSources(project)).map(({ id }) => id) : [];
    const usable = sources.filter((id) => !id.startsWith('analysis:'));
    tracks.forEach(({ source }, i) => checkName(['tracks', i, 'source'], 'source', source, usable));
    return study;
  }

  async #check(): Promise<Catalog> {
    const mistakes: PlanMistake[] = [];
    for (const id of this.ids) {
      const found = await this.alone(id, () => this.#survey(id));
      try {
        if (found) return checkedCatalog(this.input.plan, found.survey);
      } catch (error) {
        if (!(error instanceof PlanMistake)) throw error;
        if (mistakes.push(error) === WITNESSES) break;
      }
    }
    throw mistakes.at(0) ?? this.nothingLeft();
  }

  nothingLeft(): InputError {
    const causes = [...this.problems].slice(0, 3).join(' ');
    return new InputError(`No recording could be analyzed. ${causes || 'An analysis needs pose files.'}`);
  }

  /** One bad recording fails alone, into `problems`. */
  async alone<T>(name: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!isInputError(error) || error instanceof PlanMistake) throw error;
      this.problems.add(error.message.startsWith(name) ? error.message : `${name}: ${error.message}`);
      return undefined;
    }
  }

  async #load(id: string, stamp?: string): Promise<Recording> {
    const { project, input } = this;
    return recordings.get(stamp ?? (await stampOf(project, id, input.plan.fps)), async () => {
      const recording = await loadRecording(project, id, input.plan.fps);
      if (recording.pose.animals.length > 0 && recording.pose.frames > 0) return recording;
      throw new InputError(`${findRecording(project, id).pose}: it holds no animal.`);
    });
  }

  async #survey(id: string) {
    const stamp = await stampOf(this.project, id, this.input.plan.fps);
    return { stamp, survey: await kept([stamp], async () => surveyOf(await this.#load(id, stamp))) };
  }

  async membersOf(id: string): Promise<Member[]> {
    const { stamp, survey } = await this.#survey(id);
    const { animals, preprocess, unit } = this.catalog.plan;
    const key = digestOfJson([stamp, preprocess, unit]);
    const members = survey.animals.flatMap((name, animal) => {
      const handle = survey.animals.length > 1 ? `${id}:${name}` : id;
      return (animals?.includes(name) ?? true)
        ? { handle, recording: id, animal, survey, key: `${key} ${animal}` }
        : [];
    });
    if (members.length === 0)
      throw new InputError(`none of its animals (${survey.animals.join(', ')}) is in the plan.`);
    return members;
  }

  /** A recording at a time, so that each is read only once however many there are. */
  async *members(job: Job, stage: string): AsyncGenerator<Member> {
    for (const [i, id] of this.ids.entries()) {
      job.signal?.throwIfAborted();
      job.progress?.(i / this.ids.length, stage);
      yield* (await this.alone(id, () => this.membersOf(id))) ?? [];
    }
  }

  /** The project's tracks that the plan names, in its order. The scene's count for every animal. */
  async tracksOf({ recording, animal }: Member): Promise<Track[]> {
    const { tracks, fps } = this.catalog.plan;
    const found: Track[] = [];
    for (const { source, behavior } of tracks) {
      const described = await describeRecording(this.project, recording, fps);
      const read = await readSource(this.project, described, source, [behavior], true);
      const own = trackOf(read.tracks, behavior, animalSubject(animal));
      found.push(own.length > 0 ? own : trackOf(read.tracks, behavior, 'scene'));
    }
    return found;
  }

  async trialOf({ recording, animal }: Member, tracks: readonly Track[] = []): Promise<Trial> {
    const trial = new Trial(this.catalog, await this.#load(recording), animal);
    const { start, end, unit } = trial.tracking;
    if (unit !== this.catalog.lengthUnit)
      throw new InputError(
        `it is in ${unit} and others are in ${this.catalog.lengthUnit}. Give every recording a scale.`,
      );
    tracks.forEach((track, i) =>
      trial.outside.set(this.catalog.plan.tracks[i].name, toFrameStates(track, end).subarray(start)),
    );
    return trial;
  }

  async readFile(path: string, place: string[]): Promise<Uint8Array> {
    const bytes = await (this.input.readFile?.(path) ?? readNamedFile(this.project.folder, PLAN_FOLDER, path));
    return at(place, () => {
      if (bytes) return bytes;
      throw new InputError(`There is no file “${path}” beside the plan or in the project.`);
    });
  }
}
