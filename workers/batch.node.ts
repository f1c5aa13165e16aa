import type { Order, Reply } from '../src/cli/batch/processes.ts';
import { processRecording } from '../src/cli/batch/recording.ts';
import { messageOf } from '../src/core/errors.ts';

// The process ends by itself once its channel is closed and a write under way has been finished.
const stopping = new AbortController();
process.on('disconnect', () => stopping.abort());
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.connected && process.disconnect());

process.on('message', async ({ batch, input, threads }: Order) => {
  const reply: Reply = await processRecording(batch, input, threads, { signal: stopping.signal }).then(
    (outcome) => ({ outcome }),
    (error: unknown) => ({ error: { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) } }),
  );
  if (process.connected) process.send?.(reply, () => {});
});
