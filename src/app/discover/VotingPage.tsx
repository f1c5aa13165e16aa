import { Download } from 'lucide-react';
import { useMemo } from 'react';
import type { Job } from '../../core/job.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { reportFigures } from '../../plots/mapping/report.ts';
import type { MapReport } from '../../project/mapping/views.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { figureBytes } from '../results/saving.ts';
import { TableCard } from '../results/TableCard.tsx';
import { zipDownload } from '../results/zip.ts';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob, useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { openReview } from './gallery/propose.ts';
import { showFrame } from './show-frame.ts';
import { useDiscover } from './store.ts';

const VOTES = 'map:votes';

const titleOf = (name: string) => name[0].toUpperCase() + name.slice(1).replaceAll('_', ' ');

async function saveFiles(report: MapReport, job: Job): Promise<void> {
  const zip = zipDownload('map.zip', job);
  for (const { path, content } of await runTask('mapFiles', undefined, job))
    zip.add(path, new Uint8Array(await content.arrayBuffer()));
  for (const figure of reportFigures(report)) zip.add(`figures/${figure.name}.svg`, await figureBytes(figure, 'svg'));
  zip.finish();
}

/** A click on an ethogram shows that frame beside the map. */
function figuresOf(report: MapReport) {
  const ethogram = report.ethogram.map((row) => {
    const pick = (frame: number) => {
      useDiscover.setState({ page: 'map' });
      void showFrame(row.recording, animalSubject(row.animal), frame);
    };
    return { ...row, lanes: row.lanes.map((lane) => ({ ...lane, pick })) };
  });
  return reportFigures({ ...report, ethogram });
}

export default function VotingPage() {
  const reading = useTask('mapReport', undefined);
  const sources = useTask('listSources', undefined).data;
  const saving = useJob();
  const report = reading.data;
  const figures = useMemo(() => (report ? figuresOf(report) : []), [report]);
  if (!report || !sources) {
    return (
      <div className="empty">
        <TaskStatus work={reading} />
        {report === null && <p>There are no results for the present settings. Press “Map again”.</p>}
      </div>
    );
  }
  const hasVotes = sources.some(({ id }) => id === VOTES);
  return (
    <div className="voting-page">
      <div className="row">
        <p className="grow muted">
          {hasVotes
            ? 'Each frame takes the label of the labeled frames nearest to it on the map.'
            : 'Nothing has voted. Label some bouts and map again: each frame then takes the label of its labeled neighbors.'}
          {hasVotes &&
            !report.confusion &&
            ' The evaluation needs two labeled recordings, and “evaluate: true” under “voting” in the plan.'}
        </p>
        <TaskStatus work={saving} />
        {hasVotes && <Button onClick={() => openReview(VOTES)}>Review the voted bouts</Button>}
        <Button
          icon={<Download size={14} />}
          title="The embedding, the scores of every frame, and all tables"
          blocked={saving.progress && 'They are being saved.'}
          onClick={() => saving.start((job) => saveFiles(report, job))}
        >
          Save all files
        </Button>
      </div>
      {figures.map((figure) => (
        <FigureCard key={figure.name} title={titleOf(figure.name)} figure={figure} />
      ))}
      {report.tables.map((table) => (
        <TableCard key={table.name} title={titleOf(table.name)} table={table} />
      ))}
    </div>
  );
}
