import { useMemo } from 'react';
import { samplesOf } from '../../core/summaries/samples.ts';
import { plural } from '../../core/words.ts';
import { Notices } from '../results/Notices.tsx';
import { showDialog } from '../state/dialogs.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { setChoices, useChoices } from './choices.ts';
import { Days, LightChoices } from './Days.tsx';
import { NoSlots } from './NoSlots.tsx';
import { Empty, SummaryPage } from './SummaryPage.tsx';
import { OpenSummaries, SummaryTables, useOpened } from './SummaryTables.tsx';
import { TagDialog } from './TagDialog.tsx';
import { attempt, type Results } from './use-results.ts';

const BINS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720];

function Controls() {
  const { dayBinMinutes } = useChoices();
  return (
    <>
      <Field label="Bin">
        <select value={dayBinMinutes} onChange={({ target }) => setChoices({ dayBinMinutes: Number(target.value) })}>
          {BINS.map((minutes) => (
            <option key={minutes} value={minutes}>
              {minutes < 60 ? `${minutes} min` : `${minutes / 60} h`}
            </option>
          ))}
        </select>
      </Field>
      <LightChoices />
    </>
  );
}

function Body({ results: { recordings, tag, style } }: { results: Results }) {
  const { dayBinMinutes } = useChoices();
  const table = useMemo(
    () => attempt(() => samplesOf(recordings, 60 * dayBinMinutes, tag)),
    [recordings, dayBinMinutes, tag],
  );
  if (typeof table === 'string') return <NoSlots problem={table} />;
  const { undated } = table;
  const isUndated = undated.length === recordings.length;
  const actions = (
    <>
      <Button look={isUndated ? 'primary' : undefined} onClick={() => showDialog(<TagDialog />)}>
        Set start times…
      </Button>
      <OpenSummaries />
    </>
  );
  if (isUndated) {
    return (
      <Empty title="When did the recordings start?" action={actions}>
        A name such as cage7_2024-03-05_18-00-00 says so, and recordings that share the text before the time follow one
        another. These have none, so enter the times.
      </Empty>
    );
  }
  const left = `Left out: ${plural(undated.length, 'recording')} with no start time, such as ${undated[0]}.`;
  return (
    <>
      <Notices notices={undated.length > 0 ? [left] : []} />
      <Days table={table} style={style} />
      <div className="row">{actions}</div>
    </>
  );
}

export default function DaysPage() {
  const opened = useOpened((state) => state.opened);
  if (opened) return <SummaryTables opened={opened} />;
  return <SummaryPage Controls={Controls} Body={Body} otherInput={<OpenSummaries />} />;
}
