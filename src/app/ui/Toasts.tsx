import { TriangleAlert, X } from 'lucide-react';
import { dismiss, useToasts } from './toasts.ts';

export function Toasts() {
  const toasts = useToasts((state) => state.toasts);
  return (
    // The attribute keeps the messages readable and clickable while a dialog is open.
    <div className="toasts" aria-live="polite" data-react-aria-top-layer>
      {toasts.map(({ id, tone, message }) => (
        <div key={id} className={`toast ${tone}`} role={tone === 'info' ? undefined : 'alert'}>
          {tone !== 'info' && <TriangleAlert size={16} />}
          <span>{message}</span>
          {tone !== 'info' && (
            <button className="button quiet icon" aria-label="Dismiss" onClick={() => dismiss(id)}>
              <X size={14} />
            </button>
          )}
        </div>
      ))}
    </div>
  );
}
