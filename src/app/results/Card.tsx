import './cards.css';
import { Download } from 'lucide-react';
import { createContext, type ReactNode, use } from 'react';
import { Button } from '../ui/Button.tsx';
import { reportError } from '../ui/toasts.ts';

export interface CardProps {
  title: string;
  /** A line below the title: how to read it. */
  note?: ReactNode;
  /** Shown beside the title. */
  controls?: ReactNode;
}

export function Card({ title, note, controls, children }: CardProps & { children: ReactNode }) {
  return (
    <section className="result-card" aria-label={title}>
      <header className="row">
        <h3 className="grow">{title}</h3>
        {controls}
      </header>
      {note && <p className="muted">{note}</p>}
      {children}
    </section>
  );
}

/** True around cards whose numbers are being worked out again. They can be read meanwhile, but not saved. */
export const Outdated = createContext(false);

export const WAIT_FOR_NUMBERS = 'The numbers are being brought up to date.';

export function SaveButton({ format, save }: { format: string; save: () => Promise<void> }) {
  const isOutdated = use(Outdated);
  return (
    <Button
      look="quiet"
      icon={<Download size={13} />}
      aria-label={`Save as ${format}`}
      blocked={isOutdated ? WAIT_FOR_NUMBERS : undefined}
      onClick={() => save().catch(reportError)}
    >
      {format}
    </Button>
  );
}
