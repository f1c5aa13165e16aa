import { TriangleAlert, X } from 'lucide-react';
import { dismiss, type Toast, useToasts } from './toasts.ts';

const isProblem = (tone: Toast['tone']) => tone === 'warning' || tone === 'error';

export function Toasts() {
  const toasts = useToasts((state) => state.toasts);
  return (
    // The attribute keeps the messages readable and clickable while a dialog is open.
    <div className="toasts" aria-live="polite" data-react-aria-top-layer>
      {toasts.map(({ id, tone, message, fraction, cancel }) => (
        <div key={id} className={`toast ${tone}`} role={isProblem(tone) ? 'alert' : undefined}>
          {isProblem(tone) && <TriangleAlert size={16} />}
          <span>{message}</span>
          {tone === 'working' && (
            <progress aria-label={message} value={fraction} style={{ flex: 'none', width: 140 }} />
          )}
          {cancel && (
            <button className="button" style={{ pointerEvents: 'auto' }} onClick={cancel}>
              Cancel
            </button>
          )}
          {isProblem(tone) && (
            <button className="button quiet icon" aria-label="Dismiss" onClick={() => dismiss(id)}>
              <X size={14} />
            </button>
          )}
        </div>
      ))}
    </div>
  );
}
