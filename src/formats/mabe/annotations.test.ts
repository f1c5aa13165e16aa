import { expect, it } from 'vitest';
import { read } from '../labels/labels.fixtures.ts';

it('counts mice from 1 when the column names are written as words', async () => {
  const file = await read(
    new TextEncoder().encode('Agent Id,Target Id,Action,Start Frame,Stop Frame\n1,2,sniff,5,90\n'),
  );
  expect(file.format).toBe('mabe-annotation');
  expect(file.recordings[0].spans).toMatchObject([{ subject: '0>1', start: 5, end: 90 }]);
});

it('does not take a mistyped target for another animal', async () => {
  const text = 'agent_id,target_id,action,start_frame,stop_frame\nmouse1,self.,rear,5,90\n';
  await expect(read(new TextEncoder().encode(text))).rejects.toThrow('line 2: “self.” is no mouse');
});
