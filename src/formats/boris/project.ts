import { groupBy } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import { entriesOf, isObject, type JsonObject, own } from '../json.ts';
import type { LabelFile, LabelReadOptions } from '../label-file.ts';
import { Collector, quoted } from '../labels/collector.ts';
import { type LoggedEvent, pairEvents } from '../labels/events.ts';
import { parseNumber } from '../text/table.ts';
import { behaviorName, joinModifiers, type Observation, openObservation, subjectNames } from './observation.ts';

const textOf = (value: unknown) =>
  typeof value === 'string' ? value.trim() : typeof value === 'number' ? String(value) : '';
const numberOf = (value: unknown) => parseNumber(textOf(value)) ?? NaN;

export const isBorisProject = (document: JsonObject): boolean =>
  'observations' in document && 'behaviors_conf' in document;

function factsOf(id: string, observation: unknown): Observation {
  const files = own(own(observation, 'file'), '1');
  const videos = Array.isArray(files) ? files.filter((file) => typeof file === 'string') : [];
  const measure = (key: string) =>
    videos.map((video) => numberOf(own(own(own(observation, 'media_info'), key), video)));
  return {
    id,
    videos,
    lengths: measure('length'),
    rates: measure('fps'),
    offset: numberOf(own(observation, 'time offset')) || 0,
  };
}

/** Events do not say start or stop: they take turns for each subject, behavior and set of modifiers. */
function takeTurns(events: LoggedEvent[]): LoggedEvent[] {
  events.sort((a, b) => a.time - b.time);
  for (const group of groupBy(events, ({ behavior, named }) => JSON.stringify([behavior, named])).values()) {
    const byModifiers = [...groupBy(group, ({ detail = '' }) => detail).values()];
    // Some stops lack their start's modifiers.
    const ignoresModifiers = group.length % 2 === 0 && byModifiers.some(({ length }) => length % 2 === 1);
    for (const turns of ignoresModifiers ? [group] : byModifiers) {
      for (let i = 1; i < turns.length; i += 2)
        Object.assign(turns[i], { status: 'stop', detail: turns[i - 1].detail });
    }
  }
  return events;
}

export function readBorisProject(document: JsonObject, file: string, options: LabelReadOptions): LabelFile {
  if (!isObject(document.observations) || !isObject(document.behaviors_conf))
    throw fileError(
      file,
      'this BORIS project is damaged: it has no list of observations or behaviors. Save it from BORIS again.',
    );
  const collector = new Collector(file);
  const kinds = new Map<string, 'state' | 'point'>();
  for (const [, entry] of entriesOf(document.behaviors_conf)) {
    const [code, kind] = [
      textOf(own(entry, 'code')),
      /state/i.test(textOf(own(entry, 'type'))) ? 'state' : 'point',
    ] as const;
    kinds.set(code, kind);
    if (code !== '') collector.behavior(code, kind, textOf(own(entry, 'description')));
  }
  for (const [id, observation] of entriesOf(document.observations)) {
    const events = own(observation, 'events');
    if (!Array.isArray(events)) {
      collector.drop(quoted(id), 'it has no list of events');
      continue;
    }
    const facts = factsOf(id, observation);
    const draft = openObservation(facts, collector);
    const states: LoggedEvent[] = [];
    for (const [i, event] of events.entries()) {
      const [seconds, subject, code, modifiers] = Array.from({ length: 4 }, (_, at) =>
        textOf(Array.isArray(event) && event[at]),
      );
      const [where, detail] = [`event ${i + 1} of ${quoted(id)}`, joinModifiers([modifiers])];
      const [time, named] = [numberOf(seconds) - facts.offset, subjectNames(subject)];
      const behavior = behaviorName(code, detail, options, collector);
      if (Number.isNaN(time)) collector.drop(where, 'its time is missing or unreadable');
      else if (!kinds.has(code))
        collector.drop(where, 'its behavior is not in the ethogram, so it may be a state or a point');
      else if (kinds.get(code) === 'state')
        states.push({ draft, behavior, named, time, status: 'start', detail, where });
      else collector.add(draft, { behavior, named, start: time, end: time, present: true }, where, 'point');
    }
    pairEvents(takeTurns(states), collector);
  }
  return collector.finish('boris-project', 'none');
}
