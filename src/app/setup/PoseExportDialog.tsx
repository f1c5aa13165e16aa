import './setup.css';
import { useState } from 'react';
import { plural } from '../../core/words.ts';
import { isEnoughForJabs, jabsSources } from '../../formats/jabs/pose-mapping.ts';
import { JABS_KEYPOINTS } from '../../formats/jabs/pose-skeleton.ts';
import type { PoseExportFormat } from '../../formats/pose-export.ts';
import { idsWithPoses } from '../../project/setup/change.ts';
import type { PoseExport } from '../../project/setup/export-poses.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { download } from '../ui/download.ts';
import { Field } from '../ui/Field.tsx';

const FORMATS = {
  deeplabcut: ['DeepLabCut CSV', 'Keeps every keypoint and its confidence, and landmarks; not the scale or the lines.'],
  jabs: ['JABS H5 (version 5)', "Keeps JABS's 12 keypoints in whole pixels, landmarks and the scale."],
};

function Report({ exported, failed, name }: PoseExport & { name?: string }) {
  const swaps = exported.reduce((sum, file) => sum + file.swaps, 0);
  const omissions = [...new Set(exported.map(({ leftOut }) => leftOut.join('; ')))].map(
    (text) => [text, exported.filter(({ leftOut }) => leftOut.join('; ') === text)] as const,
  );
  return (
    <div className="stack" role="status" aria-label="Export">
      {name && (
        <p>
          Exported <b>{name}</b>. Keep it out of this project's folder, where it could be taken for the poses.
          {swaps > 0 &&
            ` ${plural(swaps, 'identity swap')} made: use it with exported labels, not with those in jabs/.`}
        </p>
      )}
      <ul className="setup-report">
        {failed.map(({ recording, problem }) => (
          <li key={recording} className="problem">
            {recording}: {problem}
          </li>
        ))}
        {omissions.map(([leftOut, files]) => (
          <li key={leftOut} className="muted">
            Left out{files.length < exported.length && ` of ${files.map(({ recording }) => recording).join(', ')}`}:{' '}
            {leftOut}.
          </li>
        ))}
      </ul>
    </div>
  );
}

export function PoseExportDialog() {
  const all = idsWithPoses(useProject((state) => state.index));
  const { id, pose } = useRecording();
  const [format, setFormat] = useState<PoseExportFormat>('deeplabcut');
  const [onlyThis, setOnlyThis] = useState(pose !== undefined);
  const [chosen, setChosen] = useState(new Map<string, string>());
  const [report, setReport] = useState<Parameters<typeof Report>[0]>();
  const work = useJob();
  const keypoints = pose?.keypoints ?? [];
  const mapping = [...chosen];
  const sources = jabsSources(keypoints, mapping);
  const needsMapping = format === 'jabs' && pose?.dimensions === 2 && !pose.jabs;
  const blocked = work.progress
    ? 'The export is running.'
    : needsMapping && onlyThis && !isEnoughForJabs(sources)
      ? 'JABS needs three or more keypoints besides the tail.'
      : undefined;

  function start(): void {
    if (blocked) return;
    setReport(undefined);
    work.start(async (job) => {
      const ids = onlyThis && id !== undefined ? [id] : all;
      const { file, ...result } = await runTask('exportPoses', { ids, format, mapping }, job);
      if (file) download(file.name, file.bytes);
      setReport({ ...result, name: file?.name });
    });
  }

  return (
    <Dialog
      title="Export poses"
      onSubmit={start}
      actions={
        <Button look="primary" type="submit" blocked={blocked}>
          Export
        </Button>
      }
    >
      <Field label="Recordings" hint="With your identity swaps, landmarks and scale.">
        <select value={String(onlyThis)} onChange={({ target }) => setOnlyThis(target.value === 'true')}>
          {pose && <option value="true">{id}</option>}
          <option value="false">All with poses ({all.length})</option>
        </select>
      </Field>
      <Field label="Format" hint={FORMATS[format][1]}>
        <select value={format} onChange={({ target }) => setFormat(target.value as PoseExportFormat)}>
          {Object.entries(FORMATS).map(([value, [name]]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      {needsMapping && !report && (
        <div className="setup-mapping">
          {JABS_KEYPOINTS.map((name, i) => (
            <Field key={name} label={name}>
              <select
                value={keypoints[sources[i]] ?? ''}
                onChange={({ target }) => setChosen(new Map(chosen).set(name, target.value))}
              >
                <option value="">Missing</option>
                {keypoints.map((own) => (
                  <option key={own} value={own}>
                    {own}
                  </option>
                ))}
              </select>
            </Field>
          ))}
        </div>
      )}
      <TaskStatus work={work} />
      {report && <Report {...report} />}
    </Dialog>
  );
}
