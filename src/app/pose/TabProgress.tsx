import { usePose } from './state.ts';

/** Under the screen's name in the top bar, for while the user is elsewhere. */
export function TabProgress() {
  const percent = usePose(({ progress }) => progress && Math.floor(100 * progress.fraction));
  if (percent === undefined) return null;
  return (
    <span className="tab-progress digits" aria-hidden>
      {percent}%
    </span>
  );
}
