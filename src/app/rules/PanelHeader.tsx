import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Button } from '../ui/Button.tsx';
import { closePanel } from './panel.ts';

/** Takes the focus, since the button that opened the panel has gone. */
export function PanelHeader({ title, children }: { title: string; children?: ReactNode }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <header className="row panel-header">
      <h2 ref={heading} tabIndex={-1} className="section-title grow clipped">
        {title}
      </h2>
      {children}
      <Button look="quiet" icon={<X size={15} />} aria-label="Close the panel" onClick={closePanel} />
    </header>
  );
}
