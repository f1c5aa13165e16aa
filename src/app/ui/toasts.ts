import { create } from 'zustand';
import { isCancellation, isInputError, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';

export interface Toast {
  id: number;
  tone: 'info' | 'working' | 'warning' | 'error';
  message: string;
  /** Of work: how far it is, once that is known. */
  fraction?: number;
  cancel?: () => void;
}

export const useToasts = create<{ toasts: readonly Toast[] }>(() => ({ toasts: [] }));

const INFO_MS = 3500;
/** An error here is about one action that did not happen. What stays wrong has a banner. */
const ERROR_MS = 30_000;
const MAX_SHOWN = 4;
let nextId = 0;

const isWorking = ({ tone }: Toast) => tone === 'working';

export const dismissAll = (): void => useToasts.setState(({ toasts }) => ({ toasts: toasts.filter(isWorking) }));

export function dismiss(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((toast) => toast.id !== id) }));
}

function show(tone: Toast['tone'], message: string): number {
  const id = nextId++;
  useToasts.setState(({ toasts }) => {
    const kept = toasts.filter((toast) => !isWorking(toast) && toast.tone !== 'info' && toast.message !== message);
    return { toasts: [...toasts.filter(isWorking), ...[...kept, { id, tone, message }].slice(-MAX_SHOWN)] };
  });
  return id;
}

/** A passing remark; the next message replaces it. */
export function announce(message: string): void {
  const id = show('info', message);
  setTimeout(() => dismiss(id), INFO_MS);
}

/** Stays until it is dismissed. */
export function warn(message: string): void {
  show('warning', message);
}

export function reportError(error: unknown): void {
  if (isCancellation(error)) return;
  const id = show('error', isInputError(error) ? error.message : `That did not work: ${messageOf(error)}`);
  setTimeout(() => dismiss(id), ERROR_MS);
}

/** Work that is over sooner shows nothing. */
const QUICK_MS = 300;

/** For work that has no place of its own on screen: a toast shows its progress, and can cancel it. */
export async function withProgress<T>(what: string, work: (job: Required<Job>) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const toast: Toast = { id: nextId++, tone: 'working', message: what, cancel };
  const timer = setTimeout(() => useToasts.setState(({ toasts }) => ({ toasts: [...toasts, toast] })), QUICK_MS);
  function update(part: Partial<Toast>): void {
    Object.assign(toast, part);
    useToasts.setState(({ toasts }) => ({ toasts: [...toasts] }));
  }
  function cancel(): void {
    update({ message: 'Cancelling', cancel: undefined });
    controller.abort(new DOMException('Cancelled.', 'AbortError'));
  }
  try {
    return await work({ signal: controller.signal, progress: (fraction, message) => update({ fraction, message }) });
  } finally {
    clearTimeout(timer);
    dismiss(toast.id);
  }
}
