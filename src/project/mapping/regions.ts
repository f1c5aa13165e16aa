import { polygonContains } from 'd3-polygon';
import { animalSubject } from '../../core/tracks/subject.ts';
import type { Project } from '../project.ts';
import { needLastMap } from './last-map.ts';
import { membersOn, recordingsOf, viewIndex } from './points.ts';
import type { FoundBout, FoundBouts, RegionQuery } from './views.ts';

/** A visit goes on across a step outside that is no longer than `gap`, and is worth watching from `shortest` on. */
const SECONDS = { gap: 0.25, shortest: 0.3, ample: 3 };
const MAX_BOUTS = 5000;

function polygonTest(corners: readonly (readonly [number, number])[]) {
  const polygon = corners.map(([x, y]): [number, number] => [x, y]);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...polygon.map((corner) => corner[axis]))),
  );
  return (x: number, y: number) =>
    x >= left && x <= right && y >= top && y <= bottom && polygonContains(polygon, [x, y]);
}

/** The visits to a cluster or a region, among all mapped frames. Those that stay longest and steadiest come first. */
export async function mapBouts(project: Project, query: RegionQuery): Promise<FoundBouts> {
  const last = await needLastMap(project);
  const contains = 'polygon' in query ? polygonTest(query.polygon) : undefined;
  const wanted = 'cluster' in query ? query.cluster : undefined;
  const visits: (FoundBout & { seconds: number })[] = [];
  for await (const { frames, xy, cluster, recording, animalAt } of membersOn(project, last, viewIndex(last, query))) {
    const { id, fps } = last.recordings[recording];
    const own: { start: number; end: number; animal: number; inside: number }[] = [];
    frames.forEach((frame, i) => {
      if (contains ? !contains(xy[2 * i], xy[2 * i + 1]) : cluster[i] !== wanted) return;
      const [before, animal] = [own.at(-1), animalAt(frame)];
      if (before?.animal !== animal || frame - before.end > SECONDS.gap * fps)
        own.push({ start: frame, end: frame + 1, animal, inside: 1 });
      else [before.end, before.inside] = [frame + 1, before.inside + 1];
    });
    for (const { start, end, animal, inside } of own) {
      const score = inside / (end - start);
      visits.push({ recording: id, subject: animalSubject(animal), start, end, score, seconds: inside / fps });
    }
  }
  const long = visits.filter(({ seconds }) => seconds >= SECONDS.shortest);
  const worth = ({ score, seconds }: (typeof visits)[number]) => score * Math.min(seconds, SECONDS.ample);
  const bouts = (long.length > 0 ? long : visits)
    .filter((visit) => project.recordings.some(({ id }) => id === visit.recording))
    .sort((a, b) => worth(b) - worth(a) || b.seconds - a.seconds);
  const cut = `Only the ${MAX_BOUTS} steadiest of ${bouts.length} bouts are listed.`;
  return {
    bouts: bouts
      .slice(0, MAX_BOUTS)
      .map(({ recording, subject, start, end, score }) => ({ recording, subject, start, end, score })),
    recordings: recordingsOf(last),
    problems: bouts.length > MAX_BOUTS ? [cut] : [],
  };
}
