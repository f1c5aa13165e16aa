import './cards.css';
import { TriangleAlert } from 'lucide-react';

interface Props {
  /** What failed. */
  problems?: readonly string[];
  /** What was assumed or left out. */
  notices?: readonly string[];
  label?: string;
}

export function Notices({ problems = [], notices = [], label = 'Notices' }: Props) {
  if (problems.length + notices.length === 0) return null;
  return (
    // A long list scrolls, which takes the focus to do by keyboard.
    <ul className="result-notices" aria-label={label} tabIndex={0}>
      {[...problems, ...notices].map((text, i) => (
        <li key={i} className={`row ${i < problems.length ? 'problem' : 'muted'}`}>
          <TriangleAlert size={14} />
          {text}
        </li>
      ))}
    </ul>
  );
}
