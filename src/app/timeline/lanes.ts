import { byName } from '../../core/collections.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { lowerFirst } from '../../core/pairs/mutual.ts';
import { predictedBouts, type Prediction } from '../../core/tracks/prediction.ts';
import { animalSubject, kindOf, type Subject } from '../../core/tracks/subject.ts';
import { showsPredictions, usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { type Signal, useRecording } from '../state/recording.ts';
import { currentBehavior, subjectFor, useView } from '../state/view.ts';
import type { AddedLane } from './added-lanes.ts';
import { shownSignals } from './signals.ts';

type Content =
  /** The head of a subject's lanes. Closed, it shows the chosen behavior. */
  | { kind: 'subject'; subject: Subject; open: boolean }
  /** The head of all animals or all pairs, which shows the bouts of them all. */
  | { kind: 'group'; of: 'animal' | 'pair'; count: number; open: boolean }
  | { kind: 'labels'; subject: Subject; behavior: Behavior; open: boolean }
  | { kind: 'prediction'; subject: Subject; behavior: Behavior; prediction: Prediction }
  | { kind: 'signal'; signal: Signal }
  | { kind: 'added'; subject: Subject; added: AddedLane }
  | { kind: 'notes' };

export type Lane = Content & { id: string; top: number; height: number };

const HEIGHTS = {
  subject: 20,
  closedPair: 15,
  labels: 22,
  closedLabels: 15,
  prediction: 28,
  signal: 34,
  track: 18,
  heat: 52,
  notes: 20,
};

/** With more pairs in use than this, the pairs or the animals are folded away, whichever are not being worked on. */
const FEW_PAIRS = 3;

/** Those with labels, predicted bouts or an added lane, and the chosen one. */
function pairsInUse(added: readonly Subject[]): Subject[] {
  const { tracks, predictions } = useRecording.getState();
  const labeled = [...tracks.values()].flatMap((bySubject) => [...bySubject.keys()]);
  const predicted = [...(showsPredictions() ? predictions.values() : [])]
    .flatMap((bySubject) => [...bySubject])
    .flatMap(([subject, own]) => (kindOf(subject) === 'pair' && predictedBouts(own).length > 0 ? subject : []));
  const chosen = [subjectFor(currentBehavior()) ?? [], useView.getState().unfolded ?? []].flat();
  const all = new Set([...labeled, ...predicted, ...added, ...chosen]);
  return [...all].filter((subject) => kindOf(subject) === 'pair').sort(byName);
}

/** A mutual behavior has its lanes under one order of a pair. */
export const behaviorsAbout = (subject: Subject): Behavior[] =>
  useProject
    .getState()
    .behaviors.filter((one) => one.subject === kindOf(subject) && (!one.mutual || lowerFirst(subject) === subject));

function layOut(): Lane[] {
  const { behaviors } = useProject.getState();
  const { animals, labels, predictions, addedLanes } = useRecording.getState();
  const { folds, unfolded } = useView.getState();
  const lanes: Lane[] = [];
  const add = (id: string, height: number, content: Content) =>
    lanes.push({ ...content, id, top: heightOf(lanes), height });
  const addUnder = (subject?: Subject, behavior?: string) => {
    for (const [owner, own] of addedLanes) {
      for (const added of own.filter(({ under }) => under?.subject === subject && under?.behavior === behavior)) {
        const height = HEIGHTS['heat' in added ? 'heat' : 'track' in added && !added.detail ? 'track' : 'signal'];
        add(`added ${owner} ${added.id}`, height, { kind: 'added', subject: subject ?? 'scene', added });
      }
    }
  };

  const addSubject = (subject: Subject) => {
    const isOpen = folds.get(subject) ?? subject === unfolded;
    const isSlim = !isOpen && kindOf(subject) === 'pair';
    add(subject, isSlim ? HEIGHTS.closedPair : HEIGHTS.subject, { kind: 'subject', subject, open: isOpen });
    for (const behavior of isOpen ? behaviorsAbout(subject) : []) {
      const id = `${subject} labels ${behavior.name}`;
      const open = folds.get(id) ?? true;
      add(id, open ? HEIGHTS.labels : HEIGHTS.closedLabels, { kind: 'labels', subject, behavior, open });
      const prediction = predictions.get(behavior.name)?.get(subject);
      if (open && prediction && showsPredictions()) {
        add(`${subject} prediction ${behavior.name}`, HEIGHTS.prediction, {
          kind: 'prediction',
          subject,
          behavior,
          prediction,
        });
      }
      if (open) addUnder(subject, behavior.name);
    }
    if (isOpen) addUnder(subject);
  };

  const added = [...addedLanes.values()].flat().flatMap(({ under }) => under?.subject ?? []);
  const pairs = pairsInUse(added);
  const addGroup = (of: 'animal' | 'pair', subjects: Subject[], hasHead: boolean) => {
    const open = !hasHead || (folds.get(of) ?? (of === 'pair') === isOnPair);
    if (hasHead) add(of, HEIGHTS.subject, { kind: 'group', of, count: subjects.length, open });
    if (open) subjects.forEach(addSubject);
  };
  const [isCrowded, isOnPair] = [pairs.length > FEW_PAIRS, kindOf(unfolded ?? 'scene') === 'pair'];
  addUnder();
  addGroup('animal', [...animals.keys()].map(animalSubject), isCrowded && isOnPair);
  addGroup('pair', pairs, isCrowded);
  if (animals.length > 0 && (added.includes('scene') || behaviors.some(({ subject }) => subject === 'scene')))
    addSubject('scene');
  for (const signal of shownSignals()) add(`signal ${signal.id}`, HEIGHTS.signal, { kind: 'signal', signal });
  if (labels.notes.length > 0 || labels.corrections.length > 0) add('notes', HEIGHTS.notes, { kind: 'notes' });
  return lanes;
}

export function heightOf(lanes: readonly Lane[]): number {
  const last = lanes.at(-1);
  return last ? last.top + last.height : 0;
}

let cache: { inputs: unknown[]; lanes: Lane[] } = { inputs: [], lanes: [] };

const sameLane = (a: Lane, b: Lane) => Object.entries(a).every(([key, value]) => b[key as keyof Lane] === value);

/** The same array for as long as the lanes are the same, so that an edit redraws them without a render. */
export function currentLanes(): readonly Lane[] {
  const { folds, unfolded, animal, target, behavior } = useView.getState();
  const { signalLanes } = usePreferences.getState();
  const sources = [useRecording.getState(), useProject.getState().behaviors, showsPredictions(), signalLanes];
  const inputs = [...sources, folds, unfolded, animal, target, behavior];
  if (inputs.every((input, i) => input === cache.inputs[i])) return cache.lanes;
  const lanes = layOut();
  const isSame = lanes.length === cache.lanes.length && lanes.every((lane, i) => sameLane(lane, cache.lanes[i]));
  cache = { inputs, lanes: isSame ? cache.lanes : lanes };
  return cache.lanes;
}

export function toggleLane(id: string, open: boolean): void {
  useView.setState(({ folds }) => ({ folds: new Map(folds).set(id, !open) }));
}

/** The behavior whose labels a lane shows, if it shows any. */
export function behaviorOf(lane: Lane): Behavior | undefined {
  if (lane.kind === 'labels') return lane.behavior;
  const chosen = currentBehavior();
  return lane.kind === 'subject' && !lane.open ? behaviorsAbout(lane.subject).find((one) => one === chosen) : undefined;
}
