import { type Table, tableOf } from '../../core/table.ts';
import { type LabelJson, subjectOfBout } from '../boutline/label-json.ts';
import { subjectText } from '../labels/subjects.ts';

/** BORIS keeps milliseconds, which name a frame exactly up to this rate. */
const MILLISECOND_FPS = 500;

/** BORIS's aggregated events, in the layout of version 8 and later. A recording is an observation. */
export function aggregatedEvents({ behaviors, recordings }: LabelJson): Table {
  const points = new Set(behaviors.filter(({ kind }) => kind === 'point').map(({ name }) => name));
  const rows = recordings.flatMap((recording) => {
    const { name, annotator, video, animals, fps, frames } = recording;
    const isShared = annotator && recordings.some((other) => other !== recording && other.name === name);
    const time = (frame: number) => (frame / fps).toFixed(fps <= MILLISECOND_FPS ? 3 : 6);
    const observation = { id: isShared ? `${name} (${annotator})` : name, video, fps, length: time(frames) };
    return recording.bouts
      .filter(({ present }) => present)
      .map((bout) => {
        const { behavior, start, end } = bout;
        const isPoint = points.has(behavior) && end - start === 1;
        const times = { start: time(start), stop: time(isPoint ? start : end), duration: time(end - start) };
        return { ...observation, ...times, behavior, isPoint, subject: subjectText(subjectOfBout(bout), animals) };
      });
  });
  const fixed = (name: string, cell: string): [string, () => string] => [name, () => cell];
  return tableOf('Aggregated events', rows, [
    ['Observation id', ({ id }) => id],
    fixed('Observation date', ''),
    fixed('Description', ''),
    fixed('Observation type', 'Media file'),
    ['Source', ({ video }) => (video ? `player #1:${video}` : 'NA')],
    fixed('Time offset (s)', '0.000'),
    ['Coding duration', ({ length }) => length],
    ['Media duration (s)', ({ length }) => length],
    ['FPS (frame/s)', ({ fps }) => fps],
    ['Subject', ({ subject }) => subject],
    ['Behavior', ({ behavior }) => behavior],
    fixed('Behavioral category', 'Not defined'),
    ['Behavior type', ({ isPoint }) => (isPoint ? 'POINT' : 'STATE')],
    ['Start (s)', ({ start }) => start],
    ['Stop (s)', ({ stop }) => stop],
    ['Duration (s)', ({ isPoint, duration }) => (isPoint ? 'NA' : duration)],
    ['Media file name', ({ video }) => video ?? 'NA'],
    fixed('Comment start', ''),
    fixed('Comment stop', ''),
  ]);
}
