import './clips.css';
import { useState } from 'react';
import { create } from 'zustand';
import type { BehaviorQuery } from '../../project/clips/behavior.ts';
import type { Saved, SaveRequest } from '../../project/clips/save.ts';
import { runTask } from '../tasks/run-task.ts';
import { useJob } from '../tasks/use-task.ts';
import { Checkbox } from '../ui/Field.tsx';

const useChoices = create(() => ({ drawPoses: true, markBehavior: true, withPoses: false }));

/** What goes into a clip. The choices carry over from one clip to the next. */
export function ClipChoices({ hasPoses, behavior }: { hasPoses: boolean; behavior?: string }) {
  const choices = useChoices();
  const box = (choice: keyof typeof choices, text: string) => (
    <Checkbox checked={choices[choice]} onChange={(checked) => useChoices.setState({ [choice]: checked })}>
      {text}
    </Checkbox>
  );
  return (
    <>
      {hasPoses && box('drawPoses', 'Draw the poses')}
      {behavior !== undefined && box('markBehavior', `Mark ${behavior} in purple`)}
      {hasPoses && box('withPoses', 'Save the poses as a file too')}
    </>
  );
}

export const useMarksBehavior = (): boolean => useChoices((choices) => choices.markBehavior);

export function useClipSaving() {
  const work = useJob();
  const [saved, setSaved] = useState<Saved>();
  function save(request: Pick<SaveRequest, 'clips' | 'batch'>, behavior?: BehaviorQuery): void {
    const { drawPoses, markBehavior, withPoses } = useChoices.getState();
    const look = { poses: drawPoses, behavior: markBehavior ? behavior : undefined };
    setSaved(undefined);
    work.start(async (job) => setSaved(await runTask('saveClips', { ...request, look, withPoses }, job)));
  }
  return { work, saved, save };
}
