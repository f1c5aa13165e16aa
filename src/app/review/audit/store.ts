import { create } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import { type Answer, isAnswered, type Stretch } from '../../../core/review/audit.ts';
import { listAudits, type NumberedAudit, saveAnswer } from '../../../project/review/audit-files.ts';
import { stampNow } from '../../labeling/review.ts';
import { writing } from '../../session/project-lists.ts';
import { currentSession, useProject } from '../../state/project.ts';
import { pushStep, type Step } from '../../state/undo.ts';
import { useView } from '../../state/view.ts';
import { reportError, warn } from '../../ui/toasts.ts';
import { useReview } from '../queue/store.ts';

interface AuditState {
  /** Unset until they have been read. */
  audits?: readonly NumberedAudit[];
  /** Unset while a new one is being planned. */
  number?: number;
  /** The stretch on screen; unset for the scores. */
  at?: number;
  /** The frame at which a mark was started. */
  opened?: number;
  /** Why answers are not on disk yet. */
  failure?: string;
}

export const useAudit = create<AuditState>(() => ({}));

const RETRY_MS = 2000;
let saving: Promise<void> = Promise.resolve();

useProject.subscribe(({ session, behaviors }, before) => {
  if (session !== before.session) useAudit.setState({}, true);
  else if (behaviors !== before.behaviors && useAudit.getState().audits) followRenaming().catch(reportError);
});

/** Renaming a behavior rewrites its audits' files. The answers here may be newer than those, and stay. */
async function followRenaming(): Promise<void> {
  const { folder, signal } = currentSession();
  const names = new Map((await listAudits(folder)).audits.map(({ number, behavior }) => [number, behavior]));
  if (signal.aborted) return;
  useAudit.setState(({ audits }) => ({
    audits: audits?.map((audit) => ({ ...audit, behavior: names.get(audit.number) ?? audit.behavior })),
  }));
}

export const currentAudit = ({ audits, number } = useAudit.getState()): NumberedAudit | undefined =>
  audits?.find((audit) => audit.number === number);

export function currentStretch(): Stretch | undefined {
  const { at } = useAudit.getState();
  return at === undefined ? undefined : currentAudit()?.stretches[at];
}

export const goToStretch = (at: number | undefined): void => useAudit.setState({ at, opened: undefined });

/** Goes to the first stretch without an answer, or to the scores. */
export function resumeAudit(number: number | undefined): void {
  useAudit.setState({ number });
  const at = currentAudit()?.stretches.findIndex((stretch) => !isAnswered(stretch)) ?? -1;
  goToStretch(at < 0 ? undefined : at);
}

export const answersSaved = (): Promise<void> => saving;

export async function readAudits(): Promise<void> {
  if (useAudit.getState().audits) return;
  const { audits, problems } = await listAudits(currentSession().folder);
  problems.forEach(warn);
  useAudit.setState({ audits });
  resumeAudit((audits.findLast(({ stretches }) => !stretches.every(isAnswered)) ?? audits.at(-1))?.number);
}

/** It counts as saving until the write has finished, and a write that fails is tried again. */
function save(number: number, index: number, answer: Answer | undefined): void {
  const { folder, signal } = currentSession();
  const before = saving;
  saving = writing(async () => {
    await before;
    for (;;) {
      try {
        await saveAnswer(folder, number, index, answer);
        return useAudit.setState({ failure: undefined });
      } catch (error) {
        if (signal.aborted) return warn(`An answer of audit ${number} was not saved. ${messageOf(error)}`);
        useAudit.setState({ failure: messageOf(error) });
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  });
}

/** Returns the step that takes it back. */
function putAnswer(number: number, index: number, answer: Answer | undefined, what: string): Step {
  const { audits = [] } = useAudit.getState();
  const before = audits.find((audit) => audit.number === number)?.stretches[index].answer;
  const answered = (audit: NumberedAudit) => ({
    ...audit,
    stretches: audit.stretches.with(index, { ...audit.stretches[index], answer }),
  });
  useAudit.setState({ audits: audits.map((audit) => (audit.number === number ? answered(audit) : audit)) });
  save(number, index, answer);
  return {
    what,
    reverse() {
      useAudit.setState({ number, at: index, opened: undefined });
      useReview.setState({ view: 'audit' });
      useView.setState({ screen: 'review' });
      return Promise.resolve(putAnswer(number, index, before, what));
    },
  };
}

/** Changes the answer to the stretch on screen, as one undo step. */
export function answerStretch(action: string, change: Partial<Pick<Answer, 'bouts' | 'state'>>): void {
  const { number, at } = useAudit.getState();
  if (number === undefined || at === undefined) return;
  const { by = '', at: time = '' } = stampNow();
  const answer = { bouts: [], state: 'open' as const, ...currentStretch()?.answer, ...change, by, at: time };
  pushStep(putAnswer(number, at, answer, `${action} stretch ${at + 1} of audit ${number}`));
}
