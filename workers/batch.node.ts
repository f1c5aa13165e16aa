import type { Order, Reply } from '../src/cli/batch/processes.ts';
import { workOf } from '../src/cli/batch/work.ts';
import { messageOf } from '../src/core/errors.ts';

// The process ends by itself once its channel is closed and a write under way has been finished.
const stopping = new AbortController();
process.on('disconnect', () => stopping.abort());
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.connected && process.disconnect());

const send = (reply: Reply) => void (process.connected && process.send?.(reply, () => {}));
const job = { signal: stopping.signal, progress: (progress: number) => send({ progress }) };

process.on('message', async ({ batch, input, threads }: Order) => {
  const reply: Reply = await workOf(batch)
    .then((work) => work.process(input, threads, job))
    .then(
      (outcome) => ({ outcome }),
      (error: unknown) => ({
        error: { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) },
      }),
    );
  send(reply);
});
