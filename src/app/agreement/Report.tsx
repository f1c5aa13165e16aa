import '../summaries/summaries.css';
import './agreement.css';
import type { ReactNode } from 'react';
import { plural } from '../../core/words.ts';
import type { ReadStudy } from '../../project/agreement/read-project.ts';
import { Outdated } from '../results/Card.tsx';
import { Notices } from '../results/Notices.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import type { Work } from '../tasks/use-task.ts';

/** More notices than this are folded away. */
const FEW = 3;

interface Props {
  task: Work & { data?: ReadStudy; retry: () => void };
  /** Buttons beside the page's title. */
  actions?: ReactNode;
  children: ReactNode;
}

/** What the pages share around their cards: progress, errors, and what was assumed or left out. */
export function Report({ task, actions, children }: Props) {
  const { data, progress } = task;
  const notices = [...new Set(data?.notices)];
  return (
    <>
      <div className="row page-actions">
        <TaskStatus work={{ ...task, error: null }} />
        {actions}
      </div>
      {!progress && <TaskStatus work={task} />}
      {data && (
        <Outdated value={progress !== undefined}>
          <div className="stack results-body" aria-busy={progress !== undefined}>
            {data.problems.map((problem) => (
              <p key={problem} className="problem" role="alert">
                Left out: {problem}
              </p>
            ))}
            {notices.length > FEW ? (
              <details className="folded-notices">
                <summary>{plural(notices.length, 'note')} on what was assumed or left out</summary>
                <Notices notices={notices} />
              </details>
            ) : (
              <Notices notices={notices} />
            )}
            {children}
          </div>
        </Outdated>
      )}
    </>
  );
}
